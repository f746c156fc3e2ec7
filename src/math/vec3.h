/* Three-vectors by value, which a compiler keeps in registers. */
#ifndef UNICYCLE_VEC3_H
#define UNICYCLE_VEC3_H

#include <stdbool.h>

typedef struct vec3 {
    float x, y, z;
} vec3;

static inline vec3 vec3_load(const float from[3]) {
    return (vec3){from[0], from[1], from[2]};
}

static inline void vec3_store(float to[3], vec3 a) {
    to[0] = a.x;
    to[1] = a.y;
    to[2] = a.z;
}

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline vec3 vec3_scale(float factor, vec3 a) {
    return (vec3){factor * a.x, factor * a.y, factor * a.z};
}

/* Element by element. */
static inline vec3 vec3_multiply(vec3 a, vec3 b) {
    return (vec3){a.x * b.x, a.y * b.y, a.z * b.z};
}

/* a + factor b */
static inline vec3 vec3_add_scaled(vec3 a, float factor, vec3 b) {
    return (vec3){a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z};
}

static inline float vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline float vec3_square(vec3 a) {
    return vec3_dot(a, a);
}

/* False for NaN. */
static inline bool vec3_shorter(vec3 a, float length) {
    return vec3_square(a) < length * length;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

#endif
