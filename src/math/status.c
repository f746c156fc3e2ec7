#include <unicycle/status.h>

const char *unicycle_status_message(unicycle_status status) {
    switch (status) {
    case UNICYCLE_OK:
        return "ok";
    case UNICYCLE_ERROR_ARGUMENT:
        return "a size or setting is out of range";
    case UNICYCLE_ERROR_NOT_FINITE:
        return "a number is NaN or infinite";
    case UNICYCLE_ERROR_MEMORY:
        return "the memory given is too small";
    case UNICYCLE_ERROR_SINGULAR:
        return "a matrix is singular or not positive definite";
    case UNICYCLE_ERROR_NO_CONVERGENCE:
        return "the iteration did not converge";
    case UNICYCLE_ERROR_ARMED:
        return "refused while armed";
    case UNICYCLE_ERROR_DISARMED:
        return "refused while not balancing";
    case UNICYCLE_ERROR_STORAGE:
        return "the storage failed";
    case UNICYCLE_ERROR_NO_SETTINGS:
        return "no whole settings are stored";
    case UNICYCLE_ERROR_VERSION:
        return "the settings are from a later release";
    case UNICYCLE_ERROR_OTHER_ROBOT:
        return "the settings are for a different robot";
    case UNICYCLE_ERROR_PORT:
        return "the port could not start";
    }
    return "unknown status";
}
