/* The pins' levels are from the truth tables of the L298, the DRV8833 and the Nidec 24H. */
#include <Unicycle.h>
#include <assert.h>

FakePin fake_pins[8];
uint32_t fake_us;

static bool levels_are(int first, int second, int third) {
    return fake_pins[0].level == first && fake_pins[1].level == second &&
           fake_pins[2].level == third;
}

static bool gives(const unicycle::Motor &motor, float duty, bool on, int first, int second,
                  int third) {
    fake_pins[2].level = 0;
    motor.write(duty, on);
    return levels_are(first, second, third);
}

static void an_enable_pin_takes_the_pwm() {
    const unicycle::Motor motor = unicycle::Motor::with_enable(0, 1, 2);
    motor.begin();
    assert(levels_are(0, 0, 0) && fake_pins[0].mode == OUTPUT && fake_pins[2].mode == OUTPUT);
    assert(gives(motor, 0.2f, true, 51, 255, 0));
    assert(gives(motor, -0.2f, true, 51, 0, 255));
    assert(gives(motor, 7.0f, true, 255, 255, 0));
    assert(gives(motor, NAN, true, 0, 0, 255));
    assert(gives(motor, 1.0f, false, 0, 0, 0));
}

static void two_pwm_inputs_brake_in_the_off_time() {
    const unicycle::Motor motor = unicycle::Motor::with_two_pwm(0, 1);
    assert(gives(motor, 0.2f, true, 255, 204, 0));
    assert(gives(motor, -1.0f, true, 0, 255, 0));
    assert(gives(motor, 0.0f, true, 255, 255, 0));
    assert(gives(motor, 1.0f, false, 0, 0, 0));
}

static void a_nidec_takes_an_inverted_pwm() {
    const unicycle::Motor motor = unicycle::Motor::nidec_24h(0, 1, 2);
    motor.begin();
    assert(levels_are(255, 255, 0));
    assert(gives(motor, 0.2f, true, 204, 255, 255));
    assert(gives(motor, -1.0f, true, 0, 0, 255));
    assert(gives(motor, 1.0f, false, 255, 255, 0));
}

static void toggle(uint8_t pin) {
    fake_pins[pin].level = !fake_pins[pin].level;
    fake_pins[pin].interrupt();
}

static void an_encoder_counts_four_edges_a_line() {
    typedef unicycle::Encoder<4, 5> Encoder;
    Encoder::begin();
    for (int edge = 0; edge < 4; edge++) {
        toggle(edge % 2 == 0 ? 4 : 5);
    }
    assert(Encoder::count() == 4);
    for (int edge = 0; edge < 6; edge++) {
        toggle(edge % 2 == 0 ? 5 : 4);
    }
    assert(Encoder::count() == 65534);
    fake_pins[4].interrupt(); /* a spike that is over */
    assert(Encoder::count() == 65534);
}

static void time_and_ticks_pass_the_wrap_of_micros() {
    fake_us = UINT32_MAX - 7000;
    const uint64_t start_us = unicycle::now_us();
    unicycle::Ticker ticker;
    ticker.begin(0.005f);
    ticker.wait();
    ticker.wait();
    assert((unicycle::now_us() - start_us) / 10 == 1000);
    fake_us += 17000; /* the tick that is due comes at once, and the next on time */
    ticker.wait();
    assert((unicycle::now_us() - start_us) / 10 == 2700);
    ticker.wait();
    assert((unicycle::now_us() - start_us) / 10 == 3000);
}

int main() {
    an_enable_pin_takes_the_pwm();
    two_pwm_inputs_brake_in_the_off_time();
    a_nidec_takes_an_inverted_pwm();
    an_encoder_counts_four_edges_a_line();
    time_and_ticks_pass_the_wrap_of_micros();
}
