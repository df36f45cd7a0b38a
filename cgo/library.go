//go:build cgo && !purego

package cgo

/*
#include <stdlib.h>

// The volatile keeps the compiler from removing the pair of calls.
static int zd_can_allocate(size_t bytes) {
	void *volatile block = malloc(bytes);
	const int ok = block != NULL;
	free(block);
	return ok;
}
*/
import "C"

import (
	"errors"
	"math"
	"math/bits"
	"os"
	"sync"
)

// Backend names the kind of build: "gmp" if it has the C kernels and uses GMP where
// that is installed, and otherwise "purego". [GMPVersion] tells whether GMP is in use.
const Backend = "gmp"

// gmpVersion looks for GMP on its first call.
var gmpVersion = sync.OnceValues(func() (string, error) {
	if os.Getenv("ZERODIM_GMP") == "off" {
		return "", errors.New("ZERODIM_GMP is off")
	}
	return findGMP()
})

var haveGMP = sync.OnceValue(func() bool {
	_, err := gmpVersion()
	return err == nil
})

const (
	// scratchFactor bounds the memory that GMP takes, as a multiple of its operands. In
	// GMP 6.2 a product takes up to 4 times as much, and a modular inverse 9 times.
	scratchFactor = 12

	// probeWords is the length of operands from which a trial allocation costs little
	// beside the operation.
	probeWords = 4096
)

// useGMP reports whether to give GMP an operation whose operands have so many words
// together. GMP ends the process if it cannot allocate, so long operands go to it only
// if malloc has just shown that there is room.
func useGMP(words int) bool {
	return haveGMP() && (words < probeWords || hasRoom(words))
}

func hasRoom(words int) bool {
	const bytesPerWord = scratchFactor * bits.UintSize / 8
	// GMP also gives up on a length that passes a C int.
	return words <= min(math.MaxInt32, math.MaxInt/bytesPerWord) && C.zd_can_allocate(C.size_t(words*bytesPerWord)) != 0
}
