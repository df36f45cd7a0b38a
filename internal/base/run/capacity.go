package run

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// addressSpace bounds the heap where nothing else does. Some 32-bit systems give a
// process only 2 GiB.
const addressSpace = min(1<<40, math.MaxInt)

// capacity returns the size that the Go heap can reach, as far as the system tells.
func capacity() int64 {
	limit := min(addressSpace, metric("/gc/gomemlimit:bytes"))
	if runtime.GOOS != "linux" {
		return limit
	}
	var mapped int64
	for _, class := range []string{"objects", "unused", "free", "released"} {
		mapped += metric("/memory/classes/heap/" + class + ":bytes")
	}
	root := os.DirFS("/")
	return min(limit, machineMemory(root), cgroupLimit(root), resourceLimit(root, mapped))
}

func machineMemory(root fs.FS) int64 {
	if kib, ok := number(root, "proc/meminfo", "MemTotal:"); ok {
		return kib << 10
	}
	return math.MaxInt64
}

// resourceLimit returns the heap that ulimit -v and ulimit -d allow, given the bytes that
// are mapped for it now. Past those, allocation fails and ends the process. So half of
// what is left is kept for garbage, the stacks of new threads and the scratch space of GMP.
func resourceLimit(root fs.FS, mapped int64) int64 {
	limit := int64(math.MaxInt64)
	for _, r := range [][2]string{{"Max address space", "VmSize:"}, {"Max data size", "VmData:"}} {
		if most, ok := number(root, "proc/self/limits", r[0]); ok {
			kib, _ := number(root, "proc/self/status", r[1])
			limit = min(limit, mapped+max(most-kib<<10, 0)/2)
		}
	}
	return limit
}

// cgroupLimit returns the least memory limit of the control groups of the process and
// of their ancestors, in either version of the interface.
func cgroupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	mounts := lines(root, "proc/self/mountinfo")
	for _, line := range lines(root, "proc/self/cgroup") {
		_, line, _ = strings.Cut(line, ":")
		controllers, group, ok := strings.Cut(line, ":")
		kind, files := "cgroup2", []string{"memory.max", "memory.high"}
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			kind, files = "cgroup", []string{"memory.limit_in_bytes"}
		} else if !ok || controllers != "" {
			continue
		}
		for _, folder := range cgroupFolders(mounts, kind, group) {
			for _, file := range files {
				if n, ok := number(root, path.Join(folder, file), ""); ok {
					limit = min(limit, n)
				}
			}
		}
	}
	return limit
}

// cgroupFolders returns the folders of a group and of its ancestors, in the mounts of a
// kind of file system. A container sees only a subtree, whose top the mount names.
func cgroupFolders(mounts []string, kind, group string) (folders []string) {
	for _, line := range mounts {
		mount, system, _ := strings.Cut(line, " - ")
		fields := strings.Fields(mount)
		if len(fields) < 5 || !strings.HasPrefix(system, kind+" ") {
			continue
		}
		top, point := strings.TrimSuffix(fields[3], "/"), strings.TrimPrefix(fields[4], "/")
		below, ok := strings.CutPrefix(group+"/", top+"/")
		if !ok {
			continue
		}
		for below = path.Clean("/" + below); below != "/"; below = path.Dir(below) {
			folders = append(folders, point+below)
		}
		folders = append(folders, point)
	}
	return folders
}

// number returns the positive number that follows a label at the start of a line. There
// is none where a file says "max" or "unlimited".
func number(root fs.FS, file, label string) (int64, bool) {
	for _, line := range lines(root, file) {
		if rest, ok := strings.CutPrefix(line, label); ok {
			word, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(word, 10, 64)
			return n, err == nil && n > 0
		}
	}
	return 0, false
}

func lines(root fs.FS, file string) []string {
	text, _ := fs.ReadFile(root, file) // a file that is absent sets no limit
	return strings.Split(string(text), "\n")
}
