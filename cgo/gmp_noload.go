//go:build cgo && !purego && !linkgmp && !unix

package cgo

/*
#include "libgmp.h"

gmp_functions zerodim_gmp;
*/
import "C"

import "errors"

func findGMP() (version string, err error) {
	return "", errors.New("on this system GMP needs the build tag linkgmp")
}
