#include "world/mujoco/model.h"

#include "world/corners.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CHASSIS_BODY = 1,
    WHEEL_BODIES = 2
};

/* The wheel is an ellipsoid, so thin that it leans as a disc does. */
#define HALF_WIDTH_PER_RADIUS 0.02

/* The tyre is critically damped. It is far stiffer along the floor than across it, or the wheel
 * would creep under any load and spin friction would be viscous. */
#define CONTACT_TIME_S 0.01
#define CONTACT_IMPEDANCE 0.9
#define FRICTION_TO_NORMAL_IMPEDANCE 100.0

/* Masses are set after compiling, where a fault can change them too. */
#define ANY_INERTIA "<inertial pos='0 0 0.1' mass='1' diaginertia='1 1 1'/>"

#define MODEL_XML                                                                                  \
    "<mujoco>"                                                                                     \
    "<option timestep='%.17g' gravity='0 0 %.17g' cone='elliptic' impratio='%.17g'"                \
    " jacobian='dense' collision='predefined' tolerance='1e-6'/>"                                  \
    "<size njmax='32' nconmax='8' nstack='12000'/>"                                                \
    "<default><joint solreffriction='%.17g 1' solimpfriction='0.999 0.999 1'/></default>"          \
    "<worldbody>"                                                                                  \
    "<geom name='floor' type='plane' size='0 0 1'/>"                                               \
    "<body><freejoint/>" ANY_INERTIA "%s<body>%s<joint axis='1 0 0'/>" ANY_INERTIA "</body>"       \
    "<body><joint axis='0 1 0'/>" ANY_INERTIA                                                      \
    "<geom name='tyre' type='ellipsoid' size='%.17g %.17g %.17g'/></body>"                         \
    "</body>"                                                                                      \
    "</worldbody>"                                                                                 \
    "<contact><pair geom1='floor' geom2='tyre' condim='4' solref='%.17g 1'"                        \
    " solimp='%.17g %.17g 1'/>%s</contact>"                                                        \
    "</mujoco>"

#define CORNER_XML "<geom name='corner%zu' size='1e-5' pos='%.17g %.17g %.17g'/>"
#define CORNER_PAIR_XML                                                                            \
    "<pair geom1='floor' geom2='corner%zu' condim='3' friction='%g %g' solref='%g 1'/>"

typedef struct corner_xml {
    char geoms[CORNERS * 160];
    char pairs[CORNERS * 160];
} corner_xml;

static corner_xml describe_corners(const unicycle_robot *robot) {
    corner_xml xml = {"", ""};
    for (size_t i = 0; has_corners(robot) && i < CORNERS; i++) {
        const vec3 at = corner_m(robot, i);
        const size_t geoms = strlen(xml.geoms);
        const size_t pairs = strlen(xml.pairs);
        snprintf(xml.geoms + geoms, sizeof xml.geoms - geoms, CORNER_XML, i, at.x, at.y, at.z);
        snprintf(xml.pairs + pairs, sizeof xml.pairs - pairs, CORNER_PAIR_XML, i, CORNER_FRICTION,
                 CORNER_FRICTION, CONTACT_TIME_S);
    }
    return xml;
}

/* Without handlers, MuJoCo prints to stdout and writes a log file in the working folder. */
static void report_warning(const char *message) {
    fprintf(stderr, "MuJoCo: %s\n", message);
}

static void report_error(const char *message) {
    report_warning(message);
    exit(EXIT_FAILURE);
}

static mjModel *compile(const char *xml, unicycle_error *error) {
    static const char name[] = "unicycle.xml";
    const size_t length = strlen(xml);
    mjVFS *files = calloc(1, sizeof *files);
    char cause[256] = "out of memory";
    mjModel *model = NULL;
    if (files != NULL && mj_makeEmptyFileVFS(files, name, (int)length + 1) == 0) {
        memcpy(files->filedata[0], xml, length + 1);
        model = mj_loadXML(name, files, cause, sizeof cause);
        mj_deleteVFS(files);
    }
    free(files);
    if (model == NULL) {
        unicycle_fail(error, "MuJoCo refuses the robot: %.*s", (int)strcspn(cause, "\n"), cause);
    }
    return model;
}

mjModel *unicycle_mujoco_load(const unicycle_plant *plant, double step_s, unicycle_error *error) {
    if (mju_user_warning == NULL) {
        mju_user_warning = report_warning;
    }
    if (mju_user_error == NULL) {
        mju_user_error = report_error;
    }
    const double radius = plant->robot.wheel_radius_m;
    char mast[80] = "";
    if (plant->robot.mast_hz > 0.0) {
        snprintf(mast, sizeof mast, "<joint axis='1 0 0' pos='0 0 %.17g'/>",
                 -mast_length_m(&plant->robot));
    }
    const corner_xml corners = describe_corners(&plant->robot);
    char xml[2 * sizeof MODEL_XML + sizeof corners];
    snprintf(xml, sizeof xml, MODEL_XML, step_s, -UNICYCLE_MPS2_PER_G, FRICTION_TO_NORMAL_IMPEDANCE,
             2.0 * step_s, corners.geoms, mast, radius, HALF_WIDTH_PER_RADIUS * radius, radius,
             CONTACT_TIME_S, CONTACT_IMPEDANCE, CONTACT_IMPEDANCE, corners.pairs);
    return compile(xml, error);
}

void unicycle_mujoco_set_bodies(mjModel *model, mjData *data, const unicycle_plant *plant) {
    const unicycle_robot *robot = &plant->robot;
    model->body_mass[CHASSIS_BODY] = robot->chassis_mass_kg;
    mju_copy3(&model->body_inertia[3 * CHASSIS_BODY], robot->chassis_inertia_kgm2);
    vec3_store(chassis_centre_m(plant), &model->body_ipos[3 * CHASSIS_BODY]);
    for (size_t axis = 0; axis < UNICYCLE_AXES; axis++) {
        const unicycle_robot_wheel *wheel = &robot->wheels[axis];
        const size_t body = WHEEL_BODIES + axis;
        model->body_mass[body] = wheel->mass_kg;
        model->body_pos[3 * body + 2] = wheel->above_axle_m;
        const double off_axle_m = axis == UNICYCLE_REACTION ? robot->imbalance_m : 0.0;
        vec3_store((vec3){0.0, 0.0, off_axle_m}, &model->body_ipos[3 * body]);
        vec3_store(wheel_inertia_kgm2(robot, axis), &model->body_inertia[3 * body]);
    }
    double pose[POSE_MAST + 1 + UNICYCLE_AXES];
    mju_copy(pose, data->qpos, model->nq);
    mj_setConst(model, data);
    mju_copy(data->qpos, pose, model->nq);
}

void unicycle_mujoco_set_floor(mjModel *model, const unicycle_robot *robot) {
    /* MuJoCo sorts the pairs by their bodies, which puts the tyre's last. */
    double *friction = &model->pair_friction[5 * (model->npair - 1)];
    friction[0] = friction[1] = fmax(robot->ground_friction, mjMINMU);
    friction[2] = fmax(robot->spin_friction_m, mjMINMU);
}

double unicycle_mujoco_rest_height_m(const mjModel *model, const unicycle_plant *plant, vec3 up) {
    const double across = HALF_WIDTH_PER_RADIUS * up.y;
    const double touching_m =
        plant->robot.wheel_radius_m * sqrt(up.x * up.x + up.z * up.z + across * across);
    const double inverse_mass = model->body_invweight0[2 * (WHEEL_BODIES + UNICYCLE_ROLLING)];
    const double compliance_m_per_n =
        (1.0 - CONTACT_IMPEDANCE) * CONTACT_TIME_S * CONTACT_TIME_S * inverse_mass;
    return touching_m - compliance_m_per_n * plant->mass_kg * UNICYCLE_MPS2_PER_G;
}
