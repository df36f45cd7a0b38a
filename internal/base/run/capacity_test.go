package run

import (
	"math"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
)

func files(texts map[string]string) fstest.MapFS {
	root := fstest.MapFS{}
	for name, text := range texts {
		root[name] = &fstest.MapFile{Data: []byte(text + "\n")}
	}
	return root
}

func TestCgroupLimit(t *testing.T) {
	const unified = "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw"
	for name, c := range map[string]struct {
		want  int64
		files map[string]string
	}{
		"no files": {math.MaxInt64, nil},
		"an ancestor has the limit": {500, map[string]string{
			"proc/self/cgroup":               "0::/a/b/c",
			"proc/self/mountinfo":            "21 1 8:1 / / rw - ext4 /dev/sda1 rw\n" + unified,
			"sys/fs/cgroup/a/b/c/memory.max": "max",
			"sys/fs/cgroup/a/b/memory.max":   "900",
			"sys/fs/cgroup/a/memory.max":     "500",
			"sys/fs/cgroup/z/memory.max":     "1",
		}},
		"a namespace of its own": {600, map[string]string{
			"proc/self/cgroup":          "0::/",
			"proc/self/mountinfo":       unified,
			"sys/fs/cgroup/memory.max":  "700",
			"sys/fs/cgroup/memory.high": "600",
		}},
		"version 1, nested in a container": {300, map[string]string{
			"proc/self/cgroup":    "5:cpu:/box/other\n4:blkio,memory:/box/job\n0::/",
			"proc/self/mountinfo": "35 31 0:32 /box /mnt/memory rw - cgroup cgroup rw,blkio,memory",

			"mnt/memory/memory.limit_in_bytes":       "9223372036854771712",
			"mnt/memory/job/memory.limit_in_bytes":   "300",
			"mnt/memory/other/memory.limit_in_bytes": "1",
		}},
	} {
		assert.Equal(t, c.want, cgroupLimit(files(c.files)), name)
	}
}

func TestMachineAndResourceLimits(t *testing.T) {
	root := files(map[string]string{
		"proc/meminfo":     "MemTotal:        2048 kB\nMemFree:  1 kB",
		"proc/self/status": "VmSize:\t     100 kB\nVmData:\t      50 kB",
		"proc/self/limits": "Max data size             unlimited   unlimited   bytes\nMax address space         307200      unlimited   bytes",
	})
	assert.EqualValues(t, 2<<20, machineMemory(root))
	assert.EqualValues(t, 7+100<<10, resourceLimit(root, 7))
	assert.Equal(t, int64(math.MaxInt64), min(machineMemory(files(nil)), resourceLimit(files(nil), 7)))
}
