/* How well some sites determine a polynomial near them. */
#ifndef MF_FIELD_SYSTEMS_LEVERAGE_H
#define MF_FIELD_SYSTEMS_LEVERAGE_H

#include "field/systems/stencil.h"

enum { MF_MOST_LEVERAGE_TERMS = 20 };

/* The variance of the least-squares polynomial of a degree, for samples with a variance of 1, where
 * it is greatest in the stencil's box of use: p(x)^T (P^T P)^-1 p(x). It is below 1 among even
 * samples, and huge between too few lines or beside all the samples. */
double mf_greatest_leverage(const mf_stencil *stencil, int degree);

#endif
