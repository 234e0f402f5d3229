package machine

import (
	"os"
	"path/filepath"
	"time"
)

// defineSystem has the built-ins that ask the operating system.
func defineSystem(d definitions) {
	onPath := func(name string, arity int, function func(m *Machine, path string, args []cell) bool) {
		d.extra(name, arity, func(m *Machine, args []cell) bool {
			m.expectNoSandbox()
			return function(m, m.pathText(args[0], 0), args)
		})
	}
	for name, folder := range map[string]bool{"exists_file": false, "exists_directory": true} {
		onPath(name, 1, func(_ *Machine, path string, _ []cell) bool {
			info, err := os.Stat(path)
			return err == nil && info.IsDir() == folder
		})
	}
	onPath("delete_file", 1, func(m *Machine, path string, args []cell) bool {
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			m.permissionError("delete", "file", args[0])
		}
		m.checkOpened(os.Remove(path), args[0])
		return true
	})
	onPath("directory_files", 2, func(m *Machine, path string, args []cell) bool {
		entries, err := os.ReadDir(path)
		m.checkOpened(err, args[0])
		names := []cell{m.atom("."), m.atom("..")}
		for _, entry := range entries {
			names = append(names, m.newAtom(entry.Name()))
		}
		return m.unify(args[1], m.list(names))
	})
	onPath("absolute_file_name", 2, func(m *Machine, path string, args []cell) bool {
		absolute, err := filepath.Abs(path)
		m.checkOpened(err, args[0])
		return m.unify(args[1], m.newAtom(absolute))
	})
	onPath("tmp_file", 2, func(m *Machine, base string, args []cell) bool {
		file, err := os.CreateTemp("", "hornalign_"+filepath.Base(base)+"_")
		m.checkOpened(err, args[0])
		m.checkOpened(file.Close(), args[0])
		m.checkOpened(os.Remove(file.Name()), args[0])
		return m.unify(args[1], m.newAtom(file.Name()))
	})
	onPath("getenv", 2, func(m *Machine, name string, args []cell) bool {
		value, ok := os.LookupEnv(name)
		return ok && m.unify(args[1], m.newAtom(value))
	})
	for name, part := range map[string]func(string) string{"file_base_name": filepath.Base, "file_directory_name": filepath.Dir} {
		d.extra(name, 2, func(m *Machine, args []cell) bool { return m.unify(args[1], m.newAtom(part(m.pathText(args[0], 0)))) })
	}
	d.extra("get_time", 1, func(m *Machine, args []cell) bool {
		return m.unify(args[0], m.boxFloat(float64(time.Now().UnixMicro())/1e6))
	})
}
