/* The tuning of the robot's learners. docs/learning.md explains how the parts work together. */
#ifndef UNICYCLE_LEARNING_TUNING_H
#define UNICYCLE_LEARNING_TUNING_H

/* The probe. It aims at a motion, since one duty barely stirs one robot and throws another. */
#define PROBE_HOLD_S 0.04f           /* short against a fall, long against an IMU's delay */
#define PROBE_RATE_RADPS 0.15f       /* well above a gyro's noise, and in the linear range */
#define BLIND_PROBE_SPEED_RADPS 2.0f /* of the wheel, without a gain: clear of play */
#define FIRST_PROBE_DUTY 0.03f       /* harmless on the strongest motor */
#define PROBE_GROWTH_S 0.05f         /* reaches the cap before a weak robot has fallen */
#define STRUGGLING_PROBE 0.1f        /* the least share; a robot in trouble needs its motors */
#define SWEEP_S 0.6f                 /* each way; the wheel has time to get up to speed */
#define SWEEP_COUNTS 5.0f            /* a tick; the probe then seldom stops the wheel */

/* The sample gate. */
#define BLIND_S 0.02f           /* long enough for a bad sample to have passed through the delay */
#define MAX_LEAN_RAD 0.3f       /* beyond it the robot is no longer linear */
#define MAX_YAW_RATE_RADPS 2.0f /* beyond it the axes are no longer independent */

/* Every fit. It remembers about one lesson. */
#define SMOOTHING_S 0.03f     /* each of two poles; hides encoder steps and the play of gears */
#define FIT_DELTA 1e-5f       /* the starting weights count for less than one sample */
#define USUAL_PERIOD_S 0.005f /* quicker ticks bring more samples, but no more knowledge */

/* The identification of an axis. */
#define MAX_DELAY_S 0.025f        /* more is a misfit, since no robot that can stand has it */
#define MAX_FRICTION_DUTY 0.25f   /* more is a misfit, or a dead band */
#define LEAST_DUTY 0.005f         /* less friction or dead band is within the errors of the model */
#define USUAL_BEND 0.8f           /* of a coasting drive whose L / R is near its PWM's period */
#define STALL_COUNTS 3.0f         /* missing from a wheel; more than its turning round can hide */
#define GRAVITY_ERROR_FACTOR 5.0f /* the gain depends far less on gravity than on the motor */
#define MIN_BACK_EMF 0.9f         /* per duty, over the config's: a full battery */
#define MAX_BACK_EMF 1.5f         /* and a sagging one */
#define IMPACT_DEVIATIONS 5.0f    /* an error that noise does not explain */
#define MIN_IMPACT_RADPS 0.01f    /* nor is a smaller one an impact, however quiet the gyro */
#define FIRST_IMPACT_S 1.0f       /* the fit knows its usual error only after this long */

/* The units in which it corrects a policy. The smaller one is, the more the starting covariance
 * holds that member where it was, while the data cannot tell the members apart. */
#define DELAY_UNIT_S 0.002f       /* a design may be far out, and nothing else looks like a delay */
#define FRICTION_UNIT_DUTY 0.008f /* it would take up a bend that is not known yet */
#define DEAD_BAND_UNIT_DUTY 0.015f /* it looks much like friction, or like a bend */
#define BEND_UNIT 0.055f           /* it starts as a guess */
#define BEND_RIDGE 0.3f       /* of the starting covariance's hold; a true bend shows far more */
#define CORRECTION_STEP 0.25f /* of a member's range, at a time; an early fit is wild */

/* The actor. With no good policy to lose, any fit will do whose signs are known. */
#define CAREFUL_RELATIVE_ERROR 0.25f /* to replace a good policy; an LQR bears twice it */
#define SETTLING_S 0.1f              /* a kernel that changes less than that in this time is used */
#define RESTING_CHANGE 5e-4f         /* relative, in a backup; below it half as many will do */

/* The replanner. */
#define REPLAN_LEAST_S 1.0f         /* of horizon; the body's modes have settled by then */
#define REPLAN_MOST_S 32.0f         /* the wheel's is far slower on a robot with a fast motor */
#define REPLAN_SETTLED_PER_S 0.003f /* relative change of the gain on the wheel's speed */
#define REPLAN_BACKUPS 4U           /* a tick; they cost about what the resting learner would */

/* The learners that are built on qlearn.h. */
#define HORIZON_S 1.0f    /* of the model-free discount; several falls long, and bounds a misfit */
#define ROUGH_FIT_S 0.15f /* of samples give the sign of a gain; its error falls as the root */
#define JOINT_DELTA 0.03f /* keeps the seeded weights until the probe has told of them */

/* The learning supervisor. */
#define LESSON_S 10.0f        /* brings the motor's weight within a few percent */
#define FADE_S 1.0f           /* the probe ends without a jolt */
#define RECENT_UPDATE_S 1.0f  /* a lesson's time counts while policies come this often */
#define PATIENCE_S 5.0f       /* a fit that delivers nothing for this long is poisoned */
#define MAX_FRESH_FITS 4      /* after so many there is nothing to learn */
#define COST_SMOOTHING_S 0.2f /* longer than a probe's jolt, and shorter than a fall */
#define CALM_COST 1.0f        /* a lean of 0.1 rad, or a rate of 1 rad/s */
#define WORSE_FACTOR 4.0f     /* twice the motion that the good policy had */
#define TRIAL_S 1.5f          /* an unstable gain would have shown by then */
#define QUICK_FALL_S 3.0f     /* a fall this soon is the policy's fault, and not a push's */
#define FALLS_TO_FORGET 3U    /* one fall teaches enough, unless the fit is poisoned */

/* The change detector. */
#define CHANGE_TOLERANCE 0.2f /* relative; a smaller change hardly moves the cost */
#define SCATTERS 2.0f         /* of the misfit's usual scatter, on top of that */
#define FRICTION_BLOCK_S 0.6f /* long enough for the stored energy to count for little */
#define RESPONSE_BLOCK_S 0.1f /* one push stirs the robot for a few of these */
#define CONVINCING_STREAK 5   /* blocks in a row; more than one push can spoil */

#endif
