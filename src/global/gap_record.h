/* Measures which nonconvex terms hold the gap open, for an explanation. At a sample of the nodes that are split, each
 * term gets its share of the node's blame: its violation, priced by the duals. Early nodes fade, so that what is left
 * describes the parents of the open ones. */
#ifndef GLOBAL_GAP_RECORD_H
#define GLOBAL_GAP_RECORD_H

#include "global/search.h"
#include "model/record/recorder.h"

typedef struct GapRecord GapRecord;

/* NULL unless this is the user's own search, and it is to be explained. */
GapRecord *gap_record_create(const Search *search);
/* If the node in hand is sampled, zeros to be filled with each term's blame before gap_record_node; else NULL. */
double *gap_record_blames(const Search *search);
void gap_record_node(const Search *search);
/* For a node with an SDP: the rates of the cover's members are shared among their products. */
void gap_record_conic_node(const Search *search);
/* Hands the largest terms to the recorder, in the user's variables. */
void gap_record_finish(const Search *search);

#endif
