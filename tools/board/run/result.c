#include "run/result.h"

#include "chip/core/cpu.h"
#include "common/json.h"
#include "run/score_json.h"
#include "scenario/summary.h"

#include <math.h>

static void add_statistic(cJSON *json, const char *name, const statistic *values) {
    cJSON_AddNumberToObject(json, name, statistic_mean(values));
    json_add(json, "worst_", name, cJSON_CreateNumber(statistic_worst(values)));
}

static cJSON *result_json(const board_emulation *emulation) {
    const analyser *seen = &emulation->board.analyser;
    cJSON *json = score_json(&emulation->scenario);
    cJSON_AddNumberToObject(json, "ticks", (double)seen->ticks);
    cJSON_AddNumberToObject(json, "tick_overruns", (double)seen->overruns);
    cJSON_AddNumberToObject(json, "missed_ticks", (double)seen->missed_ticks);
    add_statistic(json, "tick_jitter_us", &seen->jitter_us);
    add_statistic(json, "processor_load", &seen->load);
    add_statistic(json, "instructions_per_tick", &seen->instructions);
    cJSON_AddNumberToObject(json, "cycles_per_instruction", CYCLES_PER_INSTRUCTION);
    add_statistic(json, "read_to_pwm_us", &seen->read_to_pwm_us);
    add_statistic(json, "sample_to_pwm_us", &seen->sample_to_pwm_us);
    cJSON_AddNumberToObject(json, "pwm_hz",
                            unicycle_robot_pwm_hz(unicycle_world_robot(emulation->world)));
    cJSON_AddNumberToObject(json, "stack_bytes", cpu_stack_bytes(emulation->board.chip->cpu));
    cJSON_AddNumberToObject(json, "resets", seen->resets);
    cJSON_AddNumberToObject(json, "watchdog_resets", seen->watchdog_resets);
    cJSON_AddNumberToObject(json, "motors_off_ms", analyser_motors_off_ms(seen));
    cJSON_AddNumberToObject(json, "telemetry_lines", (double)emulation->console.telemetry_lines);
    cJSON_AddNumberToObject(json, "torn_lines", (double)emulation->console.torn_lines);
    cJSON_AddNumberToObject(json, "firmware_warnings",
                            (double)emulation->board.chip->warning_count);
    return json;
}

static void print_words(const board_emulation *emulation) {
    const analyser *seen = &emulation->board.analyser;
    unicycle_summary_print(stdout, &emulation->scenario);
    printf("ticks:      %llu, with %llu overruns and %llu missed\n",
           (unsigned long long)seen->ticks, (unsigned long long)seen->overruns,
           (unsigned long long)seen->missed_ticks);
    if (seen->load.count > 0) {
        printf("load:       %.1f%%, at worst %.1f%%, at %d cycles an instruction\n",
               100.0 * statistic_mean(&seen->load), 100.0 * statistic_worst(&seen->load),
               CYCLES_PER_INSTRUCTION);
    }
    if (seen->sample_to_pwm_us.count > 0) {
        printf("latency:    %.2f ms from an IMU's sample to the PWM, at worst %.2f\n",
               statistic_mean(&seen->sample_to_pwm_us) / 1e3,
               statistic_worst(&seen->sample_to_pwm_us) / 1e3);
    }
    printf("stack:      %u bytes\n", cpu_stack_bytes(emulation->board.chip->cpu));
    if (seen->resets > 0) {
        printf("resets:     %u, %u of them by the watchdog\n", seen->resets, seen->watchdog_resets);
    }
    if (!isnan(analyser_motors_off_ms(seen))) {
        printf("motors off: %.3f ms after the last fault\n", analyser_motors_off_ms(seen));
    }
}

bool board_result_print(const board_emulation *emulation, unicycle_error *error) {
    if (emulation->request->run.json) {
        return json_print(result_json(emulation), error);
    }
    print_words(emulation);
    return true;
}
