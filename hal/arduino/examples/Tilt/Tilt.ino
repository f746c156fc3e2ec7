/* Prints roll and pitch from an MPU6050, for the Serial Plotter at 115200 baud.
 *
 * Connect the module to the board's SDA and SCL: A4 and A5 on an Uno, 20 and 21 on a Mega. The
 * angles are about the sensor's own x and y, with its z up. */
#include <Unicycle.h>

const float PERIOD_S = 0.01f;
const uint8_t TICKS_PER_LINE = 5;
const uint32_t PATIENCE_US = 1000000;

unicycle::Imu imu(unicycle_mpu6050); /* or unicycle_icm20948 */
unicycle::Ticker ticker;
unicycle_imu_sample sample;
unicycle_tilt tilt;
uint8_t ticks;

void setup() {
    Serial.begin(115200);
    imu.begin();
    const unicycle_tilt_config config = unicycle_tilt_config_default();
    unicycle_tilt_init(&tilt, &config);
    ticker.begin(PERIOD_S);
}

void loop() {
    ticker.wait();
    const uint64_t before_us = sample.time_us;
    if (imu.read(sample)) {
        const float dt_s = 1e-6f * (sample.time_us - before_us);
        unicycle_tilt_update(&tilt, sample.accel_mps2, sample.gyro_radps, dt_s);
    }

    if (++ticks < TICKS_PER_LINE) {
        return;
    }
    ticks = 0;
    if (unicycle::now_us() - sample.time_us > PATIENCE_US) {
        Serial.println(F("no IMU answers: check its supply, SDA and SCL"));
    } else if (sample.time_us != 0) {
        Serial.print(F("roll_deg:"));
        Serial.print(degrees(tilt.angles_rad.roll));
        Serial.print(F(" pitch_deg:"));
        Serial.println(degrees(tilt.angles_rad.pitch));
    }
}
