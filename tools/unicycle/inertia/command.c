/* `unicycle inertia`: a robot file's masses and inertias, from the sizes and masses of parts. */
#include "commands.h"
#include "common/exit.h"
#include "support/options.h"

#include <math.h>
#include <stdio.h>
#include <unicycle/inertia.h>

static const char usage[] =
    "usage: unicycle inertia chassis|reaction_wheel|rolling_wheel PART...\n"
    "\n"
    "Adds up uniform parts, and prints the lines for that section of the robot file. Masses are "
    "in\n"
    "kg and lengths in m. A hole is a part of negative mass.\n"
    "\n"
    "  --disc MASS,RADIUS,WIDTH        a disc or a cylinder\n"
    "  --ring MASS,INNER,OUTER,WIDTH   a ring or a tube, by its radii\n"
    "  --box MASS,X,Y,Z                a box, by its edges forward, to the left and up\n"
    "  --point MASS                    something small\n"
    "  --at X,Y,Z                      the last part's centre, from the rolling wheel's axle\n"
    "                                  or, for a wheel, from its hub (0,0,0)\n"
    "  --along x|y|z                   the axis of the round parts that follow (the wheel's; z)\n";

#define MAX_PARTS 64
#define MAX_MASS_KG 1000.0
#define MAX_LENGTH_M 10.0
#define NOTABLE_OFFSET_M 0.001f

typedef enum section {
    REACTION_WHEEL = UNICYCLE_ALONG_X, /* each has the value of its usual axis */
    ROLLING_WHEEL = UNICYCLE_ALONG_Y,
    CHASSIS = UNICYCLE_ALONG_Z
} section;

typedef struct assembly {
    unicycle_part parts[MAX_PARTS];
    size_t count;
    unicycle_direction along;
} assembly;

/* A mass, and then `length_count` lengths. */
static bool read_sizes(const char *text, size_t length_count, float sizes[4],
                       unicycle_error *error) {
    double values[4];
    if (!unicycle_option_numbers(text, values, 1 + length_count, error)) {
        return false;
    }
    for (size_t i = 0; i <= length_count; i++) {
        if (i == 0 ? fabs(values[i]) > MAX_MASS_KG : values[i] < 0.0 || values[i] > MAX_LENGTH_M) {
            return unicycle_fail(error, "'%s': a mass is at most %g kg, and a length 0 to %g m",
                                 text, MAX_MASS_KG, MAX_LENGTH_M);
        }
        sizes[i] = (float)values[i];
    }
    return true;
}

static bool add(assembly *whole, unicycle_part part, unicycle_error *error) {
    if (whole->count == MAX_PARTS) {
        return unicycle_fail(error, "there can be at most %d parts", MAX_PARTS);
    }
    whole->parts[whole->count++] = part;
    return true;
}

static bool add_disc(void *field, const char *text, unicycle_error *error) {
    assembly *whole = field;
    float sizes[4] = {0};
    return read_sizes(text, 2, sizes, error) &&
           add(whole, unicycle_part_disc(sizes[0], sizes[1], sizes[2], whole->along), error);
}

static bool add_ring(void *field, const char *text, unicycle_error *error) {
    assembly *whole = field;
    float sizes[4] = {0};
    return read_sizes(text, 3, sizes, error) &&
           (sizes[1] <= sizes[2] || unicycle_fail(error, "the inner radius comes first")) &&
           add(whole, unicycle_part_ring(sizes[0], sizes[1], sizes[2], sizes[3], whole->along),
               error);
}

static bool add_box(void *whole, const char *text, unicycle_error *error) {
    float sizes[4] = {0};
    return read_sizes(text, 3, sizes, error) &&
           add(whole, unicycle_part_box(sizes[0], sizes[1], sizes[2], sizes[3]), error);
}

static bool add_point(void *whole, const char *text, unicycle_error *error) {
    float sizes[4] = {0};
    return read_sizes(text, 0, sizes, error) &&
           add(whole, (unicycle_part){.mass_kg = sizes[0]}, error);
}

static bool place_last(void *field, const char *text, unicycle_error *error) {
    assembly *whole = field;
    double centre_m[3];
    if (whole->count == 0) {
        return unicycle_fail(error, "give the part first");
    }
    if (!unicycle_option_numbers(text, centre_m, 3, error)) {
        return false;
    }
    for (size_t i = 0; i < 3; i++) {
        if (fabs(centre_m[i]) > MAX_LENGTH_M) {
            return unicycle_fail(error, "'%s' is not within %g m", text, MAX_LENGTH_M);
        }
        whole->parts[whole->count - 1].centre_m[i] = (float)centre_m[i];
    }
    return true;
}

static bool set_along(void *field, const char *text, unicycle_error *error) {
    const int choice = unicycle_option_choice(text, "x|y|z", error);
    *(unicycle_direction *)field = choice < 0 ? UNICYCLE_ALONG_Z : (unicycle_direction)choice;
    return choice >= 0;
}

static bool parse(int argc, char **argv, section *chosen, assembly *whole, unicycle_error *error) {
    static const unicycle_option options[] = {
        {"disc", add_disc, 0},
        {"ring", add_ring, 0},
        {"box", add_box, 0},
        {"point", add_point, 0},
        {"at", place_last, 0},
        {"along", set_along, offsetof(assembly, along)},
        {0},
    };
    const int choice = unicycle_option_choice(argc > 1 ? argv[1] : "",
                                              "reaction_wheel|rolling_wheel|chassis", error);
    if (choice < 0) {
        return false;
    }
    *chosen = (section)choice;
    whole->along = (unicycle_direction)choice;
    const unicycle_option_group groups[] = {{options, whole}, {0}};
    const char *name = NULL;
    return unicycle_options_parse_one(argc, argv, groups, "section", &name, error) &&
           (whole->count > 0 || unicycle_fail(error, "give at least one part"));
}

static void print_chassis(const unicycle_part *sum) {
    const float *inertia = sum->inertia_kgm2;
    printf("above_axle_m = %.4g\ninertia_kgm2 = %.4g, %.4g, %.4g\n", sum->centre_m[2], inertia[0],
           inertia[1], inertia[2]);
    if (hypotf(sum->centre_m[0], sum->centre_m[1]) > NOTABLE_OFFSET_M) {
        printf("; Its centre of mass is %.3g m forward and %.3g m to the left, so it will stand "
               "leaning.\n",
               sum->centre_m[0], sum->centre_m[1]);
    }
}

static void print_wheel(const unicycle_part *sum, unicycle_direction axle) {
    const float *inertia = sum->inertia_kgm2;
    printf("spin_inertia_kgm2 = %.4g\ntransverse_inertia_kgm2 = %.4g\n",
           unicycle_part_inertia_about_origin(sum, axle),
           0.5f * (inertia[(axle + 1) % 3] + inertia[(axle + 2) % 3]));
}

static int run(int argc, char **argv) {
    section chosen = CHASSIS;
    assembly whole = {0};
    unicycle_error error;
    if (!parse(argc, argv, &chosen, &whole, &error)) {
        return exit_bad_usage(&error, usage);
    }
    unicycle_part sum;
    if (unicycle_part_combine(whole.parts, whole.count, &sum) != UNICYCLE_OK ||
        fminf(sum.inertia_kgm2[0], fminf(sum.inertia_kgm2[1], sum.inertia_kgm2[2])) < 0.0f) {
        unicycle_fail(&error, "the holes take away more than the parts have");
        return exit_bad_input(&error);
    }
    printf("[%s]\nmass_kg = %.4g\n", argv[1], sum.mass_kg);
    if (chosen == CHASSIS) {
        print_chassis(&sum);
    } else {
        print_wheel(&sum, (unicycle_direction)chosen);
    }
    return EXIT_OK;
}

const command inertia_command = {"inertia", "estimate a robot file's inertias from its parts",
                                 usage, run};
