/* All of the program but its start, which differs between leadline and leadline-mpi. */
#ifndef CLI_PROGRAM_H
#define CLI_PROGRAM_H

#include "leadline/cluster.h"

/* Returns the exit status. The cluster may be NULL. */
int run_program(int count, char **arguments, const leadline_cluster *cluster);

#endif
