#include <stdio.h>
#include <unicycle/unicycle.h>

int main(void) {
    return puts(unicycle_version()) < 0;
}
