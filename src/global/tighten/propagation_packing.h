/* The rows that a propagation has been given beyond the lifted problem's, for its copy in another worker. */
#ifndef GLOBAL_TIGHTEN_PROPAGATION_PACKING_H
#define GLOBAL_TIGHTEN_PROPAGATION_PACKING_H

#include "base/parcel.h"
#include "global/tighten/propagation.h"

int propagation_row_count(const Propagation *propagation);
/* Those from this number on. */
void pack_propagated_rows(Packer *packer, const Propagation *propagation, int first);
/* Takes the rest of the unpacker's bytes. */
void unpack_propagated_rows(Unpacker *unpacker, Propagation *propagation);

#endif
