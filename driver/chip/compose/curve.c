// SPDX-License-Identifier: GPL-2.0-only
/* The tables of the transfer functions. */
#include "chip/compose/curve.h"

/* tools/mkcurves.c generates this header. */
#include "chip/compose/tables.h"
