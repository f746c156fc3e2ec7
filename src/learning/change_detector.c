#include "change_detector.h"

#include "../math/scalar.h"

#define FRICTION_TOLERANCE 0.2f
#define RESPONSE_TOLERANCE 0.2f
/* A friction that is wrong by less than this is not worth a lesson. */
#define MIN_DUTY 0.001f
/* Below this many counts a tick, an encoder's steps would pass for work. */
#define MIN_SPEED 1.0f
#define STIRRED_TORQUE 0.03f
#define FRICTION_BLOCK_S 0.6f
#define RESPONSE_BLOCK_S 0.1f
#define CONVINCING_STREAK 5

static bool gather(unicycle_evidence *evidence, float error, float tolerance, float period_s,
                   float block_s) {
    evidence->error += error;
    evidence->tolerance += tolerance;
    evidence->gathered_s += period_s;
    if (evidence->gathered_s < block_s) {
        return false;
    }
    const int verdict =
        (evidence->error > evidence->tolerance) - (evidence->error < -evidence->tolerance);
    const int streak = verdict + (verdict * evidence->streak > 0 ? evidence->streak : 0);
    *evidence = (unicycle_evidence){.streak = streak};
    return streak * verdict >= CONVINCING_STREAK;
}

bool unicycle_change_detector_step(unicycle_change_detector *detector,
                                   const unicycle_change_sample *sample, float friction_duty,
                                   float period_s) {
    const float friction = fabsf(friction_duty);
    const float spare_work =
        (FRICTION_TOLERANCE * friction + MIN_DUTY) * (fabsf(sample->speed) + MIN_SPEED);
    if (gather(&detector->friction, sample->torque * sample->speed, spare_work, period_s,
               FRICTION_BLOCK_S)) {
        return true;
    }
    const float expected = sample->expected_change;
    return fabsf(sample->torque) > STIRRED_TORQUE + friction &&
           gather(&detector->response, sample->error * expected,
                  RESPONSE_TOLERANCE * expected * expected, period_s, RESPONSE_BLOCK_S);
}
