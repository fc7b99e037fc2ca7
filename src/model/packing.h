/* An exact copy of a model, node numbers included, for a worker that runs the same build. */
#ifndef MODEL_PACKING_H
#define MODEL_PACKING_H

#include "base/parcel.h"
#include "model/model.h"

void pack_model(Packer *packer, const Model *model);
Model *unpack_model(Unpacker *unpacker, Arena *arena);

#endif
