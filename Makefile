# Without GMP's header or a C compiler, everything builds in plain Go.
HAVE_GMP := $(shell test "$$(go env CGO_ENABLED)" = 1 && \
	$$(go env CC) $$(go env CGO_CFLAGS) -include gmp.h -E -x c /dev/null >/dev/null 2>&1 && echo yes)
TAGS ?= $(if $(HAVE_GMP),,purego)

ifeq ($(HAVE_GMP),)
export CGO_ENABLED := 0
endif

STATICCHECK := honnef.co/go/tools/cmd/staticcheck@v0.8.2

.PHONY: build demo test lint backend

build: backend
	go build -tags '$(TAGS)' -o bin/ ./cmd/...

demo: build
	bin/zerodim solve -e 'x^2 + y^2 = 4, y = x^2 - 3x + 1/2'

test: backend
	go test -tags '$(TAGS)' ./...

lint:
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "gofmt would change: $$unformatted"; exit 1; }
	go vet -tags '$(TAGS)' ./...
	go run $(STATICCHECK) -tags '$(TAGS)' ./...

backend:
ifeq ($(HAVE_GMP),)
	@echo "gmp.h or a C compiler is missing, so this uses the slower purego backend. To get GMP:"
	@echo "  Debian, Ubuntu: apt-get install gcc libgmp-dev    Fedora: dnf install gcc gmp-devel"
	@echo "  macOS: brew install gmp, and add its include and lib folders to CGO_CFLAGS and CGO_LDFLAGS"
endif
