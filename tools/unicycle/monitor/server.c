#include "monitor/server.h"

#include "monitor/sending.h"
#include "pages.h"
#include "report/json_text.h"
#include "support/array.h"
#include "support/number.h"

#include <arpa/inet.h>
#include <errno.h>
#include <math.h>
#include <microhttpd.h>
#include <string.h>
#include <strings.h>

enum {
    HTTP_PORT = 80, /* which a browser leaves out of Host */
    MAX_CONNECTIONS = 64,
    MAX_RATE = 1000,
    IDLE_TIMEOUT_S = 10
};

typedef struct MHD_Connection request;

/* `body` has to last until it is sent; then `owned`, which may be null, is freed. */
static enum MHD_Result respond(request *asked, unsigned status, const char *type, const char *body,
                               void *owned) {
    static const char *const headers[][2] = {
        {"Cache-Control", "no-store"},
        {"X-Content-Type-Options", "nosniff"},
        {"Cross-Origin-Resource-Policy", "same-origin"},
        {"Content-Security-Policy",
         "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; "
         "img-src data:; connect-src 'self'; frame-ancestors 'none'"},
    };
    const struct MHD_IoVec whole = {body, strlen(body)};
    struct MHD_Response *response = MHD_create_response_from_iovec(&whole, 1, cJSON_free, owned);
    if (!response) {
        cJSON_free(owned);
        return MHD_NO;
    }
    MHD_add_response_header(response, "Content-Type", type);
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        MHD_add_response_header(response, headers[i][0], headers[i][1]);
    }
    const enum MHD_Result result = MHD_queue_response(asked, status, response);
    MHD_destroy_response(response);
    return result;
}

/* Deletes `json`. */
static enum MHD_Result respond_with_json(request *asked, cJSON *json) {
    char *text = cJSON_PrintUnformatted(json);
    cJSON_Delete(json);
    return text ? respond(asked, MHD_HTTP_OK, "application/json", text, text) : MHD_NO;
}

static enum MHD_Result refuse(request *asked, unsigned status, const char *why) {
    return respond(asked, status, "text/plain", why, NULL);
}

static enum MHD_Result serve_page(request *asked, shared_state *shared) {
    (void)shared;
    return respond(asked, MHD_HTTP_OK, "text/html; charset=utf-8", live_page, NULL);
}

static const char *argument(request *asked, const char *name) {
    return MHD_lookup_connection_value(asked, MHD_GET_ARGUMENT_KIND, name);
}

static enum MHD_Result serve_state(request *asked, shared_state *shared) {
    const char *text = argument(asked, "from");
    uint64_t from = 0;
    if (text && !unicycle_parse_whole(text, &from)) {
        return refuse(asked, MHD_HTTP_BAD_REQUEST, "`from` is a row's number\n");
    }
    return respond_with_json(asked, shared_state_json(shared, from, argument(asked, "status")));
}

/* In the form of the console's own last line, since the page shows both alike. */
static enum MHD_Result respond_with_answer(request *asked, const unicycle_error *error) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "answer",
                          error ? sentence("error: %s", error->text) : sentence("ok"));
    cJSON_AddArrayToObject(json, "lines");
    return respond_with_json(asked, json);
}

static enum MHD_Result serve_command(request *asked, shared_state *shared) {
    const char *line = argument(asked, "line");
    uint64_t number = 0;
    unicycle_error error;
    return send_command(shared, line ? line : "", &number, &error)
               ? respond_with_json(asked, await_exchange(shared, number))
               : respond_with_answer(asked, &error);
}

static enum MHD_Result serve_reply(request *asked, shared_state *shared) {
    const char *text = argument(asked, "number");
    uint64_t number = 0;
    return text && unicycle_parse_whole(text, &number)
               ? respond_with_json(asked, await_exchange(shared, number))
               : refuse(asked, MHD_HTTP_BAD_REQUEST, "`number` is a command's number\n");
}

static bool read_rate(const char *text, double *value) {
    return text && unicycle_parse_number(text, value) && fabs(*value) <= MAX_RATE;
}

static enum MHD_Result serve_drive(request *asked, shared_state *shared) {
    const char *yaw_rate = argument(asked, "degps");
    double speed_mps = 0.0;
    double yaw_rate_degps = NAN;
    if (!read_rate(argument(asked, "mps"), &speed_mps) ||
        (yaw_rate && !read_rate(yaw_rate, &yaw_rate_degps))) {
        return refuse(asked, MHD_HTTP_BAD_REQUEST, "`mps` and `degps` are from -1000 to 1000\n");
    }
    unicycle_error error;
    const bool sent = send_drive(shared, speed_mps, yaw_rate_degps, &error);
    return respond_with_answer(asked, sent ? NULL : &error);
}

static enum MHD_Result serve_stop(request *asked, shared_state *shared) {
    static const char *const messages[] = {
        [STOP_CONFIRMED] = "Stopped: the robot confirms that it is disarmed.",
        [STOP_UNCONFIRMED] = "Not confirmed: the robot may still be armed. Use the run switch.",
        [STOP_NOT_SENT] = "Not sent: the link is down. Use the run switch.",
    };
    const stop_result result = send_stop(shared);
    fprintf(stderr, "%s\n", messages[result]);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "confirmed", result == STOP_CONFIRMED);
    cJSON_AddStringToObject(json, "message", messages[result]);
    return respond_with_json(asked, json);
}

static bool is_own_host(const char *host, unsigned port) {
    static const char *const names[] = {"127.0.0.1", "localhost"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char own[sizeof "127.0.0.1:65535"];
        snprintf(own, sizeof own, port == HTTP_PORT ? "%s" : "%s:%u", names[i], port);
        if (strcasecmp(host, own) == 0) {
            return true;
        }
    }
    return false;
}

static uint16_t port_of(struct MHD_Daemon *daemon) {
    return MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
}

/* Host shuts out a site whose name has been pointed at 127.0.0.1, and Origin any other page. */
static bool is_from_own_page(request *asked) {
    static const char scheme[] = "http://";
    const char *host = MHD_lookup_connection_value(asked, MHD_HEADER_KIND, "Host");
    const char *origin = MHD_lookup_connection_value(asked, MHD_HEADER_KIND, "Origin");
    struct MHD_Daemon *daemon = MHD_get_connection_info(asked, MHD_CONNECTION_INFO_DAEMON)->daemon;
    return host && is_own_host(host, port_of(daemon)) &&
           (!origin || (strncmp(origin, scheme, strlen(scheme)) == 0 &&
                        strcasecmp(origin + strlen(scheme), host) == 0));
}

static enum MHD_Result route(request *asked, shared_state *shared, const char *path,
                             const char *method) {
    static const struct {
        const char *path;
        const char *method;
        enum MHD_Result (*serve)(request *asked, shared_state *shared);
    } routes[] = {{"/", "GET", serve_page},       {"/state", "GET", serve_state},
                  {"/stop", "POST", serve_stop},  {"/command", "POST", serve_command},
                  {"/reply", "GET", serve_reply}, {"/drive", "POST", serve_drive}};
    if (!is_from_own_page(asked)) {
        return refuse(asked, MHD_HTTP_FORBIDDEN, "other host or origin\n");
    }
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (strcmp(path, routes[i].path) == 0) {
            return strcmp(method, routes[i].method) == 0
                       ? routes[i].serve(asked, shared)
                       : refuse(asked, MHD_HTTP_METHOD_NOT_ALLOWED, "wrong method\n");
        }
    }
    return refuse(asked, MHD_HTTP_NOT_FOUND, "no such page\n");
}

/* Called for the headers, for each part of a body, which is dropped, and at the end. An answer
 * before the end would close the connection. */
static enum MHD_Result handle(void *shared, request *asked, const char *path, const char *method,
                              const char *version, const char *body, size_t *body_size,
                              void **begun) {
    (void)version;
    (void)body;
    if (*begun == NULL || *body_size > 0) {
        *begun = shared;
        *body_size = 0;
        return MHD_YES;
    }
    return route(asked, shared, path, method);
}

bool server_start(server *web, uint16_t port, shared_state *shared, unicycle_error *error) {
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    web->daemon = MHD_start_daemon(
        MHD_USE_INTERNAL_POLLING_THREAD | MHD_USE_THREAD_PER_CONNECTION | MHD_USE_AUTO, port, NULL,
        NULL, handle, shared, MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MAX_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_TIMEOUT_S,
        MHD_OPTION_END);
    if (!web->daemon) {
        return unicycle_fail(error, "cannot listen on 127.0.0.1:%u: %s", port, strerror(errno));
    }
    web->port = port_of(web->daemon);
    return true;
}

void server_stop(server *web) {
    if (web->daemon) {
        MHD_stop_daemon(web->daemon);
    }
}
