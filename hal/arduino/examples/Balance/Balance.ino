/* Balances a reaction-wheel unicycle. The pins are those of a Mega 2560.
 *
 * Describe your robot in robot.ini, and run
 *     unicycle design robot.ini --header robot_config.h
 * The manual's page "Arduino and common parts" has the wiring and the checks. */
#include <Unicycle.h>

#include "robot.h"

/* ---- Your parts and their pins ---- */

unicycle::Imu imu(unicycle_mpu6050); /* or unicycle_icm20948; on SDA and SCL */

/* Or with_two_pwm(in1, in2), or nidec_24h(pwm, direction, brake). */
const unicycle::Motor reaction_motor = unicycle::Motor::with_enable(6, 30, 31);
const unicycle::Motor rolling_motor = unicycle::Motor::with_enable(7, 32, 33);

typedef unicycle::Encoder<2, 3> ReactionEncoder;
typedef unicycle::Encoder<18, 19> RollingEncoder;

const uint8_t RUN_SWITCH_PIN = 22;  /* to ground */
const uint8_t BUTTON_PIN = 23;      /* to ground */
const uint8_t LED_PIN = 13;         /* high while not armed */
const uint8_t BATTERY_LED_PIN = 12; /* high when the battery needs charging */
const uint8_t BATTERY_PIN = A0;

/* 5 V in 1024 counts, behind a divider of 20 and 10 kilohms. Make it 0 if you have none. */
const float BATTERY_V_PER_COUNT = 3.0f * 5.0f / 1024;

/* ---- The same for every robot ---- */

unicycle::Ticker ticker;
unicycle_controller *controller;
unicycle_inputs inputs;

void halt(const __FlashStringHelper *reason) {
    for (;;) {
        Serial.println(reason);
        delay(1000);
    }
}

void setup() {
    reaction_motor.begin();
    rolling_motor.begin();
    pinMode(RUN_SWITCH_PIN, INPUT_PULLUP);
    pinMode(BUTTON_PIN, INPUT_PULLUP);
    pinMode(LED_PIN, OUTPUT);
    pinMode(BATTERY_LED_PIN, OUTPUT);
    digitalWrite(LED_PIN, HIGH);
    Serial.begin(115200);

    if (!unicycle::has_room_for_stack()) {
        halt(F("error: the variables leave too little RAM for the stack"));
    }
    if (robot_start(&controller) != UNICYCLE_OK) {
        halt(F("error: robot_config.h is not valid; write it again with `unicycle design`"));
    }
    imu.begin();
    ReactionEncoder::begin();
    RollingEncoder::begin();
    ticker.begin(robot_period_s);
}

void read_inputs() {
    /* Half a count keeps a dead battery from reading 0, which would mean that there is none. */
    inputs.battery_v = BATTERY_V_PER_COUNT * (analogRead(BATTERY_PIN) + 0.5f);
    inputs.run_switch = digitalRead(RUN_SWITCH_PIN) == LOW;
    inputs.button = digitalRead(BUTTON_PIN) == LOW;
    imu.read(inputs.imus[0]);
    inputs.encoders[UNICYCLE_REACTION] = ReactionEncoder::count();
    inputs.encoders[UNICYCLE_ROLLING] = RollingEncoder::count();
    inputs.time_us = unicycle::now_us();
}

/* Inlined into main(), its variables would take up the stack during setup() too. */
__attribute__((noinline)) void loop() {
    ticker.wait();
    read_inputs();
    unicycle_outputs outputs;
    unicycle_controller_step(controller, &inputs, &outputs);
    reaction_motor.write(outputs.duty[UNICYCLE_REACTION], outputs.motors_on);
    rolling_motor.write(outputs.duty[UNICYCLE_ROLLING], outputs.motors_on);

    const unicycle_state &state = *unicycle_controller_state(controller);
    digitalWrite(LED_PIN, outputs.led ? HIGH : LOW);
    digitalWrite(BATTERY_LED_PIN, state.battery_level >= UNICYCLE_BATTERY_WARNING ? HIGH : LOW);
    if (!state.armed) {
        unicycle::print_next_field(Serial, state);
    }
}
