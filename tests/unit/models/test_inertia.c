#include "check.h"

#include <math.h>
#include <unicycle/inertia.h>

static void assert_inertia(unicycle_part part, double x, double y, double z) {
    assert_near(part.inertia_kgm2[0], x, 1e-5 * x);
    assert_near(part.inertia_kgm2[1], y, 1e-5 * y);
    assert_near(part.inertia_kgm2[2], z, 1e-5 * z);
}

static unicycle_part combined(unicycle_part first, unicycle_part second) {
    const unicycle_part parts[] = {first, second};
    unicycle_part whole = {0};
    assert_int_equal(unicycle_part_combine(parts, 2, &whole), UNICYCLE_OK);
    return whole;
}

static void simple_shapes_have_their_textbook_inertias(void **state) {
    (void)state;
    assert_inertia(unicycle_part_disc(2, 3, 0, UNICYCLE_ALONG_Y), 4.5, 9, 4.5);
    assert_inertia(unicycle_part_ring(2, 3, 3, 0, UNICYCLE_ALONG_X), 18, 9, 9);
    assert_inertia(unicycle_part_disc(12, 1, 2, UNICYCLE_ALONG_Z), 7, 7, 6);
    assert_inertia(unicycle_part_box(12, 1, 2, 3), 13, 10, 5);
}

static void a_rod_about_its_end_has_a_third_of_m_l_squared(void **state) {
    (void)state;
    const unicycle_part rod = unicycle_part_moved(unicycle_part_box(3, 0, 0, 2), 0, 0, 1);
    assert_near(unicycle_part_inertia_about_origin(&rod, UNICYCLE_ALONG_X), 4, 1e-6);
    assert_near(unicycle_part_inertia_about_origin(&rod, UNICYCLE_ALONG_Z), 0, 0);
}

static void two_unequal_pieces_of_a_box_make_the_box(void **state) {
    (void)state;
    const unicycle_part box =
        combined(unicycle_part_moved(unicycle_part_box(4, 1, 2, 1), 5, 6, 0.5f),
                 unicycle_part_moved(unicycle_part_box(8, 1, 2, 2), 5, 6, 2));
    assert_near(box.mass_kg, 12, 0);
    assert_near(box.centre_m[0], 5, 1e-6);
    assert_near(box.centre_m[1], 6, 1e-6);
    assert_near(box.centre_m[2], 1.5, 1e-6);
    assert_inertia(box, 13, 10, 5);
}

static void a_disc_with_a_hole_is_a_ring(void **state) {
    (void)state;
    const unicycle_part ring = unicycle_part_ring(3, 1, 2, 0.5f, UNICYCLE_ALONG_X);
    assert_inertia(combined(unicycle_part_disc(4, 2, 0.5f, UNICYCLE_ALONG_X),
                            unicycle_part_disc(-1, 1, 0.5f, UNICYCLE_ALONG_X)),
                   ring.inertia_kgm2[0], ring.inertia_kgm2[1], ring.inertia_kgm2[2]);
}

static void parts_without_mass_or_place_are_refused(void **state) {
    (void)state;
    const unicycle_part lost = {.mass_kg = 1, .centre_m = {NAN}};
    unicycle_part whole = {.mass_kg = 7};
    assert_int_equal(unicycle_part_combine(&lost, 0, &whole), UNICYCLE_ERROR_ARGUMENT);
    assert_int_equal(unicycle_part_combine(&lost, 1, &whole), UNICYCLE_ERROR_NOT_FINITE);
    assert_near(whole.mass_kg, 7, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(simple_shapes_have_their_textbook_inertias),
        cmocka_unit_test(a_rod_about_its_end_has_a_third_of_m_l_squared),
        cmocka_unit_test(two_unequal_pieces_of_a_box_make_the_box),
        cmocka_unit_test(a_disc_with_a_hole_is_a_ring),
        cmocka_unit_test(parts_without_mass_or_place_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
