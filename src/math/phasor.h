/* An angle kept as its cosine and sine, and moved on in small steps without libm. */
#ifndef UNICYCLE_PHASOR_H
#define UNICYCLE_PHASOR_H

/* Cayley's rotation, which falls short by angle^5 / 120. It also pulls the length back to 1, so
 * rounding does not build up. */
static inline void unicycle_phasor_turn(float phasor[2], float angle_rad) {
    const float x = phasor[0];
    const float y = phasor[1];
    const float tan_half = angle_rad * (0.5f + angle_rad * angle_rad * (1.0f / 24.0f));
    const float scale = (1.5f - 0.5f * (x * x + y * y)) / (1.0f + tan_half * tan_half);
    const float cosine = scale * (1.0f - tan_half * tan_half);
    const float sine = scale * 2.0f * tan_half;
    phasor[0] = cosine * x - sine * y;
    phasor[1] = sine * x + cosine * y;
}

#endif
