/* leadline finds and proves the global optima of mixed-integer nonlinear programs. This header includes all of its
 * API, for C and C++. */
#ifndef LEADLINE_LEADLINE_H
#define LEADLINE_LEADLINE_H

#include "leadline/bulk.h"
#include "leadline/callbacks.h"
#include "leadline/cluster.h"
#include "leadline/derivatives.h"
#include "leadline/explain.h"
#include "leadline/expression.h"
#include "leadline/files.h"
#include "leadline/matrix.h"
#include "leadline/minlp.h"
#include "leadline/miqp.h"
#include "leadline/model.h"
#include "leadline/nlp.h"
#include "leadline/options.h"
#include "leadline/qp.h"
#include "leadline/result.h"
#include "leadline/script.h"
#include "leadline/status.h"
#include "leadline/version.h"

#endif
