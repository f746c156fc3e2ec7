#include "change_detector.h"

#include "../math/scalar.h"
#include "learning_tuning.h"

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
    const float spare_work = (FRICTION_TOLERANCE * friction + MIN_FRICTION_CHANGE) *
                             (fabsf(sample->speed) + MIN_SPEED_COUNTS);
    if (gather(&detector->friction, sample->torque * sample->speed, spare_work, period_s,
               FRICTION_BLOCK_S)) {
        return true;
    }
    const float expected = sample->expected_change;
    return fabsf(sample->torque) > STIRRED_TORQUE + friction &&
           gather(&detector->response, sample->error * expected,
                  RESPONSE_TOLERANCE * expected * expected, period_s, RESPONSE_BLOCK_S);
}
