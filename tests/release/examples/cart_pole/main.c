/* Applies the library to another plant: compares three forms of a cart-pole's model, then learns to
 * balance it. The step responses go to the CSV file that the argument names. */
#include "balance.h"
#include "responses.h"

int main(int argc, char **argv) {
    if (argc != 2 || argv[1][0] == '-') {
        fputs("usage: example_cart_pole RESPONSES.csv\n", stderr);
        return 2;
    }
    FILE *csv = fopen(argv[1], "w");
    if (csv == NULL) {
        perror(argv[1]);
        return 1;
    }
    const unicycle_cart_pole plant = unicycle_cart_pole_default();
    unicycle_status status = write_step_responses(&plant, csv);
    if (fclose(csv) != 0) {
        perror(argv[1]);
        return 1;
    }
    if (status == UNICYCLE_OK) {
        status = learn_to_balance(&plant);
    }
    if (status != UNICYCLE_OK) {
        fprintf(stderr, "error: %s\n", unicycle_status_message(status));
        return 1;
    }
    return 0;
}
