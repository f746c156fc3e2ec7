#include <unicycle/state.h>

const char *unicycle_blocker_message(uint32_t blocker) {
    switch (blocker) {
    case UNICYCLE_BLOCKER_RUN_SWITCH:
        return "run switch is off";
    case UNICYCLE_BLOCKER_BUTTON_HELD:
        return "button is held down";
    case UNICYCLE_BLOCKER_NO_IMU:
        return "no IMU delivers";
    case UNICYCLE_BLOCKER_CALIBRATING:
        return "gyros are calibrating";
    case UNICYCLE_BLOCKER_MOVED:
        return "moved during gyro calibration";
    case UNICYCLE_BLOCKER_TILTED:
        return "leaning too far";
    case UNICYCLE_BLOCKER_BATTERY_LOW:
        return "battery is low";
    default:
        return "unknown";
    }
}

const char *unicycle_disarm_message(unicycle_disarm_reason reason) {
    switch (reason) {
    case UNICYCLE_DISARM_NONE:
        return "none";
    case UNICYCLE_DISARM_RUN_SWITCH:
        return "run switch";
    case UNICYCLE_DISARM_STOP:
        return "stop command";
    case UNICYCLE_DISARM_FALL:
        return "fall";
    case UNICYCLE_DISARM_EPISODE_LIMIT:
        return "episode limit";
    case UNICYCLE_DISARM_SENSORS_LOST:
        return "sensors lost";
    case UNICYCLE_DISARM_STALL:
        return "loop stalled";
    case UNICYCLE_DISARM_CANNOT_GET_UP:
        return "cannot get up";
    case UNICYCLE_DISARM_HELD:
        return "held or lifted";
    case UNICYCLE_DISARM_REACTION_ENCODER_DEAD:
        return "reaction encoder dead; check its plug";
    case UNICYCLE_DISARM_ROLLING_ENCODER_DEAD:
        return "rolling encoder dead; check its plug";
    case UNICYCLE_DISARM_REACTION_ENCODER_REVERSED:
        return "reaction encoder sign corrected; save";
    case UNICYCLE_DISARM_ROLLING_ENCODER_REVERSED:
        return "rolling encoder sign corrected; save";
    case UNICYCLE_DISARM_REACTION_MOTOR_REVERSED:
        return "reaction motor sign corrected; save";
    case UNICYCLE_DISARM_ROLLING_MOTOR_REVERSED:
        return "rolling motor sign corrected; save";
    }
    return "unknown";
}
