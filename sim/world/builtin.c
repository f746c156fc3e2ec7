/* The built-in physics: the rolling disc's equations with motors and dry friction, stepped by the
 * midpoint rule. */
#include "world/corners.h"
#include "world/rolling.h"
#include "world/step_limit.h"

#define LONGEST_STEP_US 1000
#define FRICTION_SWEEPS 30
#define FRICTION_TOLERANCE_NM 1e-9

/* A corner on the floor is a critically damped spring of this frequency. */
#define CORNER_RADPS 250.0

/* Dry friction acts in both motors, about the vertical on the floor, and both ways along the floor
 * at each corner that touches it. */
#define FRICTIONS (UNICYCLE_AXES + 1 + 2 * CORNERS)

/* One value for each of the five speeds and the mast's: a speed, an acceleration or a torque. */
typedef struct generalised {
    vec3 body;
    double reaction, rolling, mast;
} generalised;

typedef struct frictions {
    size_t count;
    generalised along[FRICTIONS];
    double limit[FRICTIONS]; /* a torque, or at a corner a force */
} frictions;

/* The mass matrix, with both wheels eliminated and what is left inverted. */
typedef struct mobility {
    mat3 body;
    vec3 coupling; /* over the rolling inertia */
    double reaction, rolling;
    generalised mast_shape; /* how all speeds follow the mast's when no other torque acts */
    double mast;            /* over the inertia of that motion; 0 for a rigid mast */
} mobility;

static inline double dot(generalised a, generalised b) {
    return vec3_dot(a.body, b.body) + a.reaction * b.reaction + a.rolling * b.rolling +
           a.mast * b.mast;
}

static inline generalised add_scaled(generalised a, double k, generalised b) {
    return (generalised){vec3_add_scaled(a.body, k, b.body), a.reaction + k * b.reaction,
                         a.rolling + k * b.rolling, a.mast + k * b.mast};
}

static generalised speeds_of(const unicycle_body_state *state) {
    return (generalised){state->rate_radps, state->wheel_speed_radps[UNICYCLE_REACTION],
                         state->wheel_speed_radps[UNICYCLE_ROLLING], state->mast_radps};
}

static mobility mobility_of(const unicycle_equations *equations, double reaction_inertia) {
    mobility m = {0};
    m.reaction = 1.0 / reaction_inertia;
    m.rolling = 1.0 / equations->rolling_inertia_kgm2;
    m.coupling = vec3_scale(m.rolling, equations->coupling_kgm2);
    const vec3 *rows = equations->inertia_kgm2.row;
    vec3 x = vec3_add_scaled(rows[0], -m.coupling.x, equations->coupling_kgm2);
    const vec3 y = vec3_add_scaled(rows[1], -m.coupling.y, equations->coupling_kgm2);
    const vec3 z = vec3_add_scaled(rows[2], -m.coupling.z, equations->coupling_kgm2);
    x.x -= reaction_inertia;
    const double inverse_determinant = 1.0 / vec3_dot(x, vec3_cross(y, z));
    m.body.row[0] = vec3_scale(inverse_determinant, vec3_cross(y, z));
    m.body.row[1] = vec3_scale(inverse_determinant, vec3_cross(z, x));
    m.body.row[2] = vec3_scale(inverse_determinant, vec3_cross(x, y));
    return m;
}

static inline generalised respond(const mobility *m, generalised torque) {
    vec3 net = vec3_add_scaled(torque.body, -torque.rolling, m->coupling);
    net.x -= torque.reaction;
    const vec3 body = mat3_apply(&m->body, net);
    const generalised rigid = {body, m->reaction * torque.reaction - body.x,
                               m->rolling * torque.rolling - vec3_dot(m->coupling, body), 0.0};
    return m->mast > 0.0 ? add_scaled(rigid, m->mast * dot(m->mast_shape, torque), m->mast_shape)
                         : rigid;
}

/* Bending moves the flywheel's mass along y, and turns its motor's stator but not the wheel. */
static void add_mast(mobility *m, const unicycle_robot *robot, vec3 to_flywheel_m) {
    const double moment_kgm = robot->wheels[UNICYCLE_REACTION].mass_kg * mast_length_m(robot);
    const generalised coupling = {
        .body = vec3_scale(moment_kgm, vec3_cross(to_flywheel_m, (vec3){0.0, 1.0, 0.0}))};
    m->mast_shape = respond(m, coupling);
    m->mast = 1.0 / (mast_inertia_kgm2(robot) - dot(coupling, m->mast_shape));
    m->mast_shape.reaction -= 1.0;
    m->mast_shape.mast = 1.0;
}

/* Against the floor. Of a state's change, it is the acceleration. */
static double flywheel_spin(const unicycle_body_state *state) {
    return state->rate_radps.x + state->mast_radps + state->wheel_speed_radps[UNICYCLE_REACTION];
}

/* The torques of a bent mast and of an unbalanced flywheel, to first order in each. The imbalance
 * feels the accelerations of the evaluation before, which keeps it out of the mass matrix. */
static generalised flywheel_torques(const unicycle_robot *robot, const unicycle_body_motion *motion,
                                    const unicycle_contact *contact, vec3 to_flywheel_m) {
    const unicycle_robot_wheel *wheel = &robot->wheels[UNICYCLE_REACTION];
    const unicycle_body_state *state = &motion->state;
    const unicycle_body_state *change = &motion->change;
    const double length_m = mast_length_m(robot);
    const vec3 rate = state->rate_radps;
    const vec3 above = {0.0, 0.0, wheel->above_axle_m};
    const vec3 weight_n = vec3_scale(
        -wheel->mass_kg, vec3_add(contact->drift_mps2, vec3_cross(rate, vec3_cross(rate, above))));
    vec3 hub_mps2 = vec3_cross(change->rate_radps, to_flywheel_m);
    hub_mps2.y -= length_m * change->mast_radps;

    const double angle_rad = state->wheel_angle_rad[UNICYCLE_REACTION];
    const vec3 off_axle_m =
        vec3_scale(robot->imbalance_m, (vec3){0.0, -sin(angle_rad), cos(angle_rad)});
    const double spin_radps = flywheel_spin(state);
    const vec3 shaking_n =
        vec3_scale(wheel->mass_kg,
                   vec3_add_scaled(vec3_cross(off_axle_m, (vec3){flywheel_spin(change), 0.0, 0.0}),
                                   spin_radps * spin_radps, off_axle_m));
    const vec3 on_wheel_nm =
        vec3_cross(off_axle_m, vec3_add_scaled(weight_n, -wheel->mass_kg, hub_mps2));
    const vec3 on_mast_nm =
        vec3_add(on_wheel_nm, vec3_cross((vec3){0.0, -length_m * state->mast_rad, 0.0}, weight_n));
    return (generalised){
        .body = vec3_add(on_mast_nm, vec3_cross(to_flywheel_m, shaking_n)),
        .reaction = on_wheel_nm.x,
        .rolling = vec3_cross(contact->to_axle_m, shaking_n).y,
        .mast = mast_torque_nm(robot, state) + on_mast_nm.x - length_m * (weight_n.y + shaking_n.y),
    };
}

/* Adds the friction torques, each within its limit, that come nearest to stopping their sliding
 * from `speeds` within `horizon_s`. A joint that can stick so sticks exactly, and cannot chatter.
 */
static generalised with_friction(const mobility *m, generalised acceleration, generalised speeds,
                                 double horizon_s, const frictions *dry) {
    const generalised *along = dry->along;
    const generalised stopping = add_scaled(acceleration, 1.0 / horizon_s, speeds);
    generalised response[FRICTIONS];
    double effect[FRICTIONS][FRICTIONS];
    double inertia[FRICTIONS];
    double sliding[FRICTIONS];
    for (size_t i = 0; i < dry->count; i++) {
        response[i] = respond(m, along[i]);
        for (size_t j = 0; j < dry->count; j++) {
            effect[i][j] = dot(response[i], along[j]);
        }
        inertia[i] = 1.0 / effect[i][i];
        sliding[i] = dot(along[i], stopping);
    }

    double torque[FRICTIONS] = {0.0};
    double moved = INFINITY;
    for (int sweep = 0; sweep < FRICTION_SWEEPS && moved > FRICTION_TOLERANCE_NM; sweep++) {
        moved = 0.0;
        for (size_t i = 0; i < dry->count; i++) {
            const double added =
                within(torque[i] - inertia[i] * sliding[i], dry->limit[i]) - torque[i];
            torque[i] += added;
            moved += fabs(added);
            for (size_t j = 0; j < dry->count; j++) {
                sliding[j] += added * effect[i][j];
            }
        }
    }
    for (size_t i = 0; i < dry->count; i++) {
        acceleration = add_scaled(acceleration, torque[i], response[i]);
    }
    return acceleration;
}

static void add_friction(frictions *dry, generalised along, double limit) {
    dry->along[dry->count] = along;
    dry->limit[dry->count++] = limit;
}

/* How each speed moves a point of the chassis, `from_tyre_m`, along `direction`. */
static generalised moving(vec3 from_tyre_m, vec3 to_axle_m, vec3 direction) {
    return (generalised){.body = vec3_cross(from_tyre_m, direction),
                         .rolling = vec3_cross(to_axle_m, direction).y};
}

/* Adds the floor's push on each corner to `torque`, and its friction to `dry`. Returns the sum of
 * the pushes. */
static double rest_on_corners(const unicycle_robot *robot, const mobility *m, generalised speeds,
                              vec3 up, vec3 to_axle_m, generalised *torque, frictions *dry) {
    const vec3 forward =
        vec3_scale(1.0 / robot->wheel_radius_m, vec3_cross((vec3){0.0, 1.0, 0.0}, to_axle_m));
    double load_n = 0.0;
    for (size_t i = 0; i < CORNERS; i++) {
        const vec3 point_m = vec3_add(to_axle_m, corner_m(robot, i));
        const double depth_m = -vec3_dot(point_m, up);
        if (depth_m <= 0.0) {
            continue;
        }
        const generalised rising = moving(point_m, to_axle_m, up);
        const double mass_kg = 1.0 / dot(rising, respond(m, rising));
        const double push_n = fmax(
            mass_kg * CORNER_RADPS * (CORNER_RADPS * depth_m - 2.0 * dot(rising, speeds)), 0.0);
        *torque = add_scaled(*torque, push_n, rising);
        add_friction(dry, moving(point_m, to_axle_m, forward), CORNER_FRICTION * push_n);
        add_friction(dry, moving(point_m, to_axle_m, vec3_cross(up, forward)),
                     CORNER_FRICTION * push_n);
        load_n += push_n;
    }
    return load_n;
}

/* Evaluates `motion` as part of a step of `horizon_s` that begins at `start`. */
static void evaluate_in_step(const unicycle_plant *plant, unicycle_body_motion *motion,
                             const unicycle_body_state *start, double horizon_s) {
    const unicycle_robot_wheel *wheels = plant->robot.wheels;
    const unicycle_body_state *state = &motion->state;
    const unicycle_attitude attitude = attitude_of(state->angle_rad);
    const unicycle_contact contact = unicycle_contact_of(plant, state, &attitude);
    const unicycle_equations equations = unicycle_equations_of(plant, state, attitude.up, &contact);
    mobility m = mobility_of(&equations, wheels[UNICYCLE_REACTION].spin_inertia_kgm2);

    const generalised speeds = speeds_of(state);
    generalised torque = {equations.torque_nm,
                          motor_torque_nm(&plant->motors[UNICYCLE_REACTION], speeds.reaction),
                          motor_torque_nm(&plant->motors[UNICYCLE_ROLLING], speeds.rolling) +
                              equations.rolling_torque_nm,
                          0.0};
    const unicycle_robot *robot = &plant->robot;
    const vec3 to_flywheel_m =
        vec3_add(contact.to_axle_m, (vec3){0.0, 0.0, wheels[UNICYCLE_REACTION].above_axle_m});
    if (robot->mast_hz > 0.0) {
        add_mast(&m, robot, to_flywheel_m);
    }
    if (robot->mast_hz > 0.0 || robot->imbalance_m > 0.0) {
        torque = add_scaled(torque, 1.0, flywheel_torques(robot, motion, &contact, to_flywheel_m));
    }
    /* The load is that of the evaluation before, which keeps the problem linear. */
    frictions dry;
    dry.count = 0;
    add_friction(&dry, (generalised){.reaction = 1.0},
                 plant->motors[UNICYCLE_REACTION].friction_nm);
    add_friction(&dry, (generalised){.rolling = 1.0}, plant->motors[UNICYCLE_ROLLING].friction_nm);
    add_friction(&dry, (generalised){.body = attitude.up, .rolling = attitude.up.y},
                 robot->spin_friction_m * motion->load_n);
    const bool may_touch =
        has_corners(robot) && fabs(state->angle_rad.x) + fabs(state->angle_rad.y) >
                                  0.5 * fmin(robot->rest_rad[0], robot->rest_rad[1]);
    const double on_corners_n = may_touch ? rest_on_corners(robot, &m, speeds, attitude.up,
                                                            contact.to_axle_m, &torque, &dry)
                                          : 0.0;
    const generalised acceleration =
        with_friction(&m, respond(&m, torque), speeds_of(start), horizon_s, &dry);

    motion->up = attitude.up;
    motion->change.angle_rad = euler_rates(&attitude, state->rate_radps);
    motion->change.rate_radps = acceleration.body;
    motion->change.wheel_speed_radps[UNICYCLE_REACTION] = acceleration.reaction;
    motion->change.wheel_speed_radps[UNICYCLE_ROLLING] = acceleration.rolling;
    motion->change.mast_rad = state->mast_radps;
    motion->change.mast_radps = acceleration.mast;
    unicycle_complete_motion(plant, &contact, motion);
    motion->load_n = fmax(motion->load_n - on_corners_n, 0.0);
}

static void evaluate(unicycle_physics *self, const unicycle_plant *plant,
                     unicycle_body_motion *motion) {
    evaluate_in_step(plant, motion, &motion->state, 1e-6 * (double)self->step_us);
}

static void step(unicycle_physics *self, const unicycle_plant *plant, unicycle_body_motion *motion,
                 double duration_s) {
    (void)self;
    const unicycle_body_state start = motion->state;
    motion->state = unicycle_state_after(&start, &motion->change, 0.5 * duration_s);
    evaluate_in_step(plant, motion, &start, duration_s);
    motion->state = unicycle_state_after(&start, &motion->change, duration_s);
    /* The midpoint rule would feed so lightly damped a spring. This makes it Verlet's. */
    motion->state.mast_rad =
        start.mast_rad + 0.5 * duration_s * (start.mast_radps + motion->state.mast_radps);
}

unicycle_physics unicycle_builtin_physics(const unicycle_plant *plant) {
    return (unicycle_physics){.evaluate = evaluate,
                              .step = step,
                              .step_us = unicycle_step_us(&plant->robot, LONGEST_STEP_US)};
}
