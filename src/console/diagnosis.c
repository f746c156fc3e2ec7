#include "diagnosis.h"

#include "../math/scalar.h"
#include "../math/vec3.h"
#include "console_tuning.h"

const char *const unicycle_wheel_names[UNICYCLE_AXES] = {"reaction", "rolling"};

typedef enum fault_kind {
    ENCODER_DEAD,
    ENCODERS_SWAPPED,
    ENCODER_REVERSED,
    MOTOR_DEAD,
    MOTORS_SWAPPED,
    MOTOR_REVERSED,
    CURRENTS_SWAPPED,
    FAULT_KINDS
} fault_kind;

_Static_assert(UNICYCLE_WIRING_FAULTS == FAULT_KINDS * UNICYCLE_AXES, "each kind on each wheel");

static const char *const findings[FAULT_KINDS] = {
    [ENCODER_DEAD] = "% encoder dead, or wheel not turned; check its plug",
    [ENCODERS_SWAPPED] = "encoders swapped; exchange their plugs",
    [ENCODER_REVERSED] = "% encoder channels swapped; set %_encoder_reversed ",
    [MOTOR_DEAD] = "% motor dead; check its leads and power",
    [MOTORS_SWAPPED] = "motors swapped; exchange their plugs",
    [MOTOR_REVERSED] = "% motor leads reversed; set %_motor_reversed ",
    [CURRENTS_SWAPPED] = "current sensors swapped; set currents_swapped ",
};

bool unicycle_both_encoders_count(const unicycle_observations *seen) {
    return seen->by_hand[0].encoder != UNICYCLE_NO_INPUT &&
           seen->by_hand[1].encoder != UNICYCLE_NO_INPUT;
}

static bool encoders_swapped(const unicycle_observations *seen) {
    return seen->by_hand[0].encoder == 1 || seen->by_hand[1].encoder == 0;
}

static bool motors_swapped(const unicycle_observations *seen) {
    return seen->by_motor[0].encoder == seen->by_hand[1].encoder ||
           seen->by_motor[1].encoder == seen->by_hand[0].encoder;
}

/* One motor's current is enough to tell, unless the other contradicts it. */
static bool currents_crossed(const unicycle_observations *seen, const unicycle_wiring *wiring) {
    const uint8_t *input = seen->current_input;
    const unsigned expected_of_first = wiring->currents_swapped ? 1 : 0;
    return input[0] != input[1] &&
           (input[0] == 1 - expected_of_first || input[1] == expected_of_first);
}

/* A sign or a current channel is judged only if no plug has to move, since that could change it.
 * Faults of the whole robot count for wheel 0. */
static bool is_present(const unicycle_observations *seen, const unicycle_wiring *wiring,
                       fault_kind kind, size_t wheel) {
    const unicycle_response hand = seen->by_hand[wheel];
    if (kind >= MOTOR_DEAD && !unicycle_both_encoders_count(seen)) {
        return false;
    }
    const bool swapped = motors_swapped(seen);
    const unicycle_response motor = seen->by_motor[swapped ? 1 - wheel : wheel];
    switch (kind) {
    case ENCODER_DEAD:
        return hand.encoder == UNICYCLE_NO_INPUT;
    case ENCODERS_SWAPPED:
        return wheel == 0 && encoders_swapped(seen);
    case ENCODER_REVERSED:
        return hand.encoder == wheel && hand.backwards;
    case MOTOR_DEAD:
        return motor.encoder == UNICYCLE_NO_INPUT;
    case MOTORS_SWAPPED:
        return wheel == 0 && swapped;
    case MOTOR_REVERSED:
        return !swapped && motor.encoder == hand.encoder && motor.backwards != hand.backwards;
    default:
        return wheel == 0 && !swapped && currents_crossed(seen, wiring);
    }
}

void unicycle_diagnose_wiring(unicycle_text *line, const unicycle_observations *seen,
                              const unicycle_wiring *wiring, unsigned fault) {
    const fault_kind kind = (fault_kind)(fault / UNICYCLE_AXES);
    const size_t wheel = fault % UNICYCLE_AXES;
    if (!is_present(seen, wiring, kind, wheel)) {
        return;
    }
    unicycle_text_put(line, "# found ");
    unicycle_text_fill(line, findings[kind], unicycle_wheel_names[wheel]);
    if (kind == ENCODER_REVERSED) {
        unicycle_text_unsigned(line, !wiring->encoder_reversed[wheel]);
    } else if (kind == MOTOR_REVERSED) {
        unicycle_text_unsigned(line, !wiring->motor_reversed[wheel]);
    } else if (kind == CURRENTS_SWAPPED) {
        unicycle_text_unsigned(line, !wiring->currents_swapped);
    }
}

/* A braking drive gives the duty's share of the no-load speed. A coasting one gives nearly all of
 * it, unless the winding's inductance is large. */
void unicycle_diagnose_speed(unicycle_text *line, size_t wheel, const unicycle_spin *spin,
                             const unicycle_wheel_config *config) {
    const bool coasts = config->drive == UNICYCLE_DRIVE_COAST;
    const float share = coasts ? unicycle_max(spin->duty, SPIN_DUTY) : spin->duty;
    const float least_radps = share * config->no_load_speed_radps;
    const bool too_slow = spin->settled && TOO_HIGH_FACTOR * spin->speed_radps < least_radps;
    if (!too_slow && spin->speed_radps <= TOO_LOW_FACTOR * config->no_load_speed_radps) {
        return;
    }
    unicycle_text_fill(line, "# found % wheel ", unicycle_wheel_names[wheel]);
    unicycle_text_fill(line, "far too %: ", too_slow ? "slow" : "fast");
    unicycle_text_float(line, spin->speed_radps, 5);
    unicycle_text_put(line, " rad/s at duty ");
    unicycle_text_float(line, spin->duty, 3);
    unicycle_text_put(line, "; check no_load_speed_radps and counts_per_turn");
}

static vec3 unit(vec3 a) {
    return vec3_scale(1.0f / sqrtf(vec3_square(a)), a);
}

/* Tilting forwards swings gravity's reading from the body's z towards its -x. */
static void measure_rotation(float rows[3][3], const float upright[3], const float tilted[3]) {
    const vec3 up = unit(vec3_load(upright));
    const vec3 left = unit(vec3_cross(vec3_load(tilted), up));
    vec3_store(rows[0], vec3_cross(left, up));
    vec3_store(rows[1], left);
    vec3_store(rows[2], up);
}

/* The robot file's `axes`: for each axis of the sensor, the nearest body axis not yet taken. */
static void put_axes(unicycle_text *line, float rows[3][3]) {
    unsigned taken = 0;
    for (size_t column = 0; column < 3; column++) {
        size_t nearest = 0;
        float size = -1.0f;
        for (size_t row = 0; row < 3; row++) {
            if ((taken >> row & 1u) == 0 && fabsf(rows[row][column]) > size) {
                nearest = row;
                size = fabsf(rows[row][column]);
            }
        }
        taken |= 1u << nearest;
        const char axis[] = {rows[nearest][column] < 0.0f ? '-' : '+', (char)('x' + nearest), '\0'};
        unicycle_text_fill(line, column < 2 ? "%, " : "%", axis);
    }
}

/* Within half a degree. */
static float arccosine_deg(float cosine) {
    const float size = unicycle_min(fabsf(cosine), 1.0f);
    const float acute_deg = sqrtf(1.0f - size) * (90.0f - 9.6f * size);
    return cosine < 0.0f ? 180.0f - acute_deg : acute_deg;
}

void unicycle_diagnose_imu(unicycle_text *line, size_t imu, const unicycle_imu_mount *mount,
                           const float upright_mps2[3], const float tilted_mps2[3]) {
    float rows[3][3];
    measure_rotation(rows, upright_mps2, tilted_mps2);
    float trace = 0.0f;
    for (size_t row = 0; row < 3; row++) {
        trace += unicycle_dot(rows[row], mount->rotation[row], 3);
    }
    /* NaN if the IMU read nothing, or the same in both poses. */
    const bool alive = unicycle_within(trace, -2.0f, 4.0f);
    const float angle_deg = arccosine_deg(0.5f * (trace - 1.0f));
    if (alive && angle_deg < TURNED_DEG) {
        return;
    }
    unicycle_text_put(line, "# found imu");
    unicycle_text_unsigned(line, (uint32_t)imu + 1);
    if (!alive) {
        unicycle_text_put(line, " dead; check its plug");
        return;
    }
    unicycle_text_put(line, " turned by ");
    unicycle_text_unsigned(line, (uint32_t)(angle_deg + 0.5f));
    unicycle_text_put(line, " degrees; nearest in the robot file is axes = ");
    put_axes(line, rows);
}
