#include "monitor/sending.h"

#include "devices/clock.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    STOP_ATTEMPTS = 4, /* a noisy link may garble one */
    CHECKS_PER_WAIT = 50,
    CHECK_EVERY_MS = 10,
    DRIVE_LAPSE_US = 500000, /* half the robot's own, which is for a lost link */
    MOST_DRIVES_UNANSWERED = 3
};

typedef bool condition(const shared_state *shared, uint64_t argument);

/* Waits up to half a second, and returns with the lock held. */
static bool lock_when(shared_state *shared, condition *holds, uint64_t argument) {
    pthread_mutex_lock(&shared->lock);
    for (int check = 0; check < CHECKS_PER_WAIT && !holds(shared, argument); check++) {
        pthread_mutex_unlock(&shared->lock);
        poll(NULL, 0, CHECK_EVERY_MS);
        pthread_mutex_lock(&shared->lock);
    }
    return holds(shared, argument);
}

/* A row alone proves nothing, for it may have been on its way before the stop. */
static bool has_stopped(const shared_state *shared, uint64_t asked_us) {
    return shared->ok_us > asked_us && shared->seen.armed_told_us > asked_us &&
           strcmp(view_fact(&shared->seen, "armed"), "0") == 0;
}

stop_result send_stop(shared_state *shared) {
    const uint64_t asked_us = unicycle_wall_us();
    for (int attempt = 0; attempt < STOP_ATTEMPTS; attempt++) {
        pthread_mutex_lock(&shared->lock);
        shared->halt = NULL;
        /* The first line end clears away any noise that the console has taken for typing. */
        const bool sent = shared_state_say(shared, ASKER_MONITOR, "\nstop") &&
                          shared_state_say(shared, ASKER_MONITOR, "status");
        pthread_mutex_unlock(&shared->lock);
        if (!sent) {
            return attempt == 0 ? STOP_NOT_SENT : STOP_UNCONFIRMED;
        }
        const bool stopped = lock_when(shared, has_stopped, asked_us);
        pthread_mutex_unlock(&shared->lock);
        if (stopped) {
            return STOP_CONFIRMED;
        }
    }
    return STOP_UNCONFIRMED;
}

static bool check_line(const char *line, unicycle_error *error) {
    for (const char *letter = line; *letter != '\0'; letter++) {
        if (*letter < ' ' || *letter > '~') {
            return unicycle_fail(error, "a command is one line of printable ASCII");
        }
    }
    return (line[strspn(line, " ")] != '\0' && strlen(line) <= MAX_COMMAND_LENGTH) ||
           unicycle_fail(error, "a command has 1 to %d characters", MAX_COMMAND_LENGTH);
}

/* One at a time, or a command could wait behind a procedure and act long after it was meant. */
static bool is_users_turn(const shared_state *shared, uint64_t may_jump_the_queue) {
    return may_jump_the_queue || conversation_unanswered(&shared->talk, ASKER_USER) == 0;
}

bool send_command(shared_state *shared, const char *line, uint64_t *number, unicycle_error *error) {
    if (!check_line(line, error)) {
        return false;
    }
    const bool is_order = line[0] == '@';
    bool ok = lock_when(shared, is_users_turn, is_order || strcasecmp(line, "stop") == 0) ||
              unicycle_fail(error, "the robot is busy with another command; `stop` ends that");
    ok = ok && (!is_order || *view_fact(&shared->seen, "person_hand") != '\0' ||
                unicycle_fail(error, "only a simulator run with --person link takes orders"));
    ok = ok &&
         (shared_state_say(shared, ASKER_USER, line) || unicycle_fail(error, "the link is down"));
    *number = shared->talk.exchange_count;
    pthread_mutex_unlock(&shared->lock);
    return ok;
}

static bool is_answered(const shared_state *shared, uint64_t number) {
    const exchange *kept = conversation_exchange(&shared->talk, number);
    return !kept || kept->answer[0] != '\0';
}

cJSON *await_exchange(shared_state *shared, uint64_t number) {
    lock_when(shared, is_answered, number);
    cJSON *json = conversation_exchange_json(&shared->talk, number);
    pthread_mutex_unlock(&shared->lock);
    return json;
}

/* Commands that piled up on a slow link would go on driving after the user has let go. */
static bool can_drive(const conversation *talk) {
    return !conversation_is_in_procedure(talk) &&
           conversation_unanswered(talk, ASKER_DRIVER) < MOST_DRIVES_UNANSWERED;
}

bool send_drive(shared_state *shared, double speed_mps, double yaw_rate_degps,
                unicycle_error *error) {
    const bool steers = !isnan(yaw_rate_degps);
    const bool moves = speed_mps != 0.0 || (steers && yaw_rate_degps != 0.0);
    const char *halt = steers ? "drive 0 0" : "speed 0";
    char line[MAX_COMMAND_LENGTH + 1];
    if (steers) {
        snprintf(line, sizeof line, "drive %.3f %.1f", speed_mps, yaw_rate_degps);
    } else {
        snprintf(line, sizeof line, "speed %.3f", speed_mps);
    }
    pthread_mutex_lock(&shared->lock);
    const bool ok = (!moves || can_drive(&shared->talk) ||
                     unicycle_fail(error, "the robot is not answering")) &&
                    (shared_state_say(shared, ASKER_DRIVER, moves ? line : halt) ||
                     unicycle_fail(error, "the link is down"));
    if (ok) {
        shared->halt = moves ? halt : NULL;
        shared->halt_at_us = unicycle_wall_us() + DRIVE_LAPSE_US;
    }
    pthread_mutex_unlock(&shared->lock);
    return ok;
}

void end_lapsed_drive(shared_state *shared, uint64_t now_us) {
    pthread_mutex_lock(&shared->lock);
    if (shared->halt && now_us >= shared->halt_at_us) {
        shared_state_say(shared, ASKER_DRIVER, shared->halt);
        shared->halt = NULL;
    }
    pthread_mutex_unlock(&shared->lock);
}
