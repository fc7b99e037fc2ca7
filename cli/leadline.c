/* The program leadline. */
#include "program.h"

int main(int count, char **arguments) {
    return run_program(count, arguments, NULL);
}
