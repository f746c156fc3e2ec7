/* The number of elements in an array. */
#ifndef UNICYCLE_SUPPORT_ARRAY_H
#define UNICYCLE_SUPPORT_ARRAY_H

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#endif
