/* Vectors of three doubles, passed by value. */
#ifndef UNICYCLE_SUPPORT_VECTOR_H
#define UNICYCLE_SUPPORT_VECTOR_H

#include <math.h>

typedef struct vec3 {
    double x, y, z;
} vec3;

typedef struct mat3 {
    vec3 row[3];
} mat3;

static inline vec3 vec3_load(const double v[3]) {
    return (vec3){v[0], v[1], v[2]};
}

static inline void vec3_store(vec3 v, double out[3]) {
    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

static inline vec3 vec3_add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline vec3 vec3_scale(double k, vec3 v) {
    return (vec3){k * v.x, k * v.y, k * v.z};
}

/* a + k b */
static inline vec3 vec3_add_scaled(vec3 a, double k, vec3 b) {
    return vec3_add(a, vec3_scale(k, b));
}

static inline double vec3_dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vec3 vec3_cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_length(vec3 v) {
    return sqrt(vec3_dot(v, v));
}

static inline vec3 vec3_unit(vec3 v) {
    return vec3_scale(1.0 / vec3_length(v), v);
}

static inline double vec3_angle(vec3 a, vec3 b) {
    return atan2(vec3_length(vec3_cross(a, b)), vec3_dot(a, b));
}

static inline vec3 mat3_apply(const mat3 *m, vec3 v) {
    return (vec3){vec3_dot(m->row[0], v), vec3_dot(m->row[1], v), vec3_dot(m->row[2], v)};
}

/* Adds the matrix of v -> a x (v x b). With a = m b it is the inertia of a mass m at b. */
static inline void mat3_add_double_cross(mat3 *m, vec3 a, vec3 b) {
    const double diagonal = vec3_dot(a, b);
    m->row[0] = vec3_add_scaled(m->row[0], -b.x, a);
    m->row[1] = vec3_add_scaled(m->row[1], -b.y, a);
    m->row[2] = vec3_add_scaled(m->row[2], -b.z, a);
    m->row[0].x += diagonal;
    m->row[1].y += diagonal;
    m->row[2].z += diagonal;
}

#endif
