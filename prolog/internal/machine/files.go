package machine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hornalign/hornalign/prolog/term"
)

// This file finds and loads the files that a program names.

// loadedFile is what use_module/1 and make/0 need to know of a file.
type loadedFile struct {
	name          string
	into, defines cell
	changed       time.Time
}

// fileKey tells a file from others, however it is named.
func (db *Database) fileKey(name string) string {
	if strings.HasPrefix(name, "library(") {
		return name
	}
	if db.folder != nil {
		return inFolder + name
	}
	if absolute, err := filepath.Abs(name); err == nil {
		return absolute
	}
	return name
}

// inFolder starts the keys of the files of ConsultFS.
const inFolder = "fs:"

// ConsultFS consults a file of a folder, from which the files that it names come too.
func (db *Database) ConsultFS(ctx context.Context, folder fs.FS, name string) error {
	outer := db.folder
	db.folder = folder
	defer func() {
		db.folder, db.files = outer, maps.Clone(db.files)
		maps.DeleteFunc(db.files, func(key string, _ loadedFile) bool { return strings.HasPrefix(key, inFolder) })
	}()
	var text string
	if err := db.outside(func(m *Machine) { text = m.sourceText(name, m.atom(name)) }); err != nil {
		return err
	}
	return db.Consult(ctx, strings.NewReader(text), name)
}

func sameFile(a, b string) bool {
	first, _ := filepath.Abs(a) // without a working directory, both are empty
	second, _ := filepath.Abs(b)
	return first == second
}

func (db *Database) stat(name string) (fs.FileInfo, error) {
	if db.folder != nil {
		return fs.Stat(db.folder, filepath.ToSlash(name))
	}
	return os.Stat(name)
}

// noteFile records that a file is being loaded into a module; with none, only what it defines.
func (db *Database) noteFile(l *loader, into cell) {
	if l.file == "" || db.booting {
		return
	}
	key := db.fileKey(l.file)
	file := db.files[key]
	if file.name, file.defines = l.file, l.defines; into != none {
		file.into = into
		if info, err := db.stat(l.file); err == nil {
			file.changed = info.ModTime()
		}
	}
	files := map[string]loadedFile{}
	maps.Copy(files, db.files)
	files[key], db.files = file, files
}

func defineLoading(d definitions) {
	// '$load'(:File, +Again, -Module) loads a file, if need be. Module is [] unless it declares one.
	d.core("$load", 3, func(m *Machine, args []cell) bool {
		into, file := m.strip(atomUser, args[0])
		defines := m.loadFile(into, m.bound(file), m.boolean(args[1]))
		if defines == none {
			defines = atomNil
		}
		return m.unify(args[2], defines)
	})
	d.core("$import_exports", 2, func(m *Machine, args []cell) bool {
		m.atomText(args[0])
		m.importExports(args[0], args[1])
		return true
	})
	d.extra("make", 0, func(m *Machine, _ []cell) bool {
		m.expectNoSandbox()
		for _, key := range sortedKeys(m.db.files) {
			file := m.db.files[key]
			if info, err := m.db.stat(file.name); err == nil && !info.ModTime().Equal(file.changed) {
				if defines := m.loadFile(file.into, m.newAtom(file.name), true); defines != none {
					m.importExports(file.into, defines)
				}
				m.write(m.db.Streams().ByAlias("user_error"), fmt.Sprintf("%% %s is loaded again.\n", file.name))
			}
		}
		return true
	})
	d.core("$loading", 3, func(m *Machine, args []cell) bool {
		l := m.db.loader()
		return l != nil && m.unify(args[0], l.module) && m.unify(args[1], m.newAtom(l.file)) && m.unify(args[2], small(l.line))
	})
	d.core("$load_into", 1, func(m *Machine, args []cell) bool {
		m.atomText(args[0])
		if m.db.loader() != nil {
			m.db.loader().module = args[0]
		}
		return m.db.loader() != nil
	})
	d.core("$is_library", 1, func(m *Machine, args []cell) bool { return hasLibrary(m.pathText(args[0], 0)) })
}

func (m *Machine) importExports(into, from cell) {
	for _, functor := range m.db.modules[from].exports {
		// A module of the library gives way to the program's own definitions.
		m.importAs(into, functor, from, functor, strings.HasPrefix(m.db.modules[from].file, "library("))
	}
}

var functorLibrary = known.functor("library", 1)

// loadFile returns the module that the file declares, or none.
func (m *Machine) loadFile(into, name cell, again bool) cell {
	if m.functorOf(name) == functorLibrary {
		return m.loadLibrary(name)
	}
	if m.db.folder == nil {
		m.running = m.db.functor("consult", 1)
		m.expectNoSandbox()
	}
	file := m.sourcePath(name)
	if _, err := m.db.stat(file); err != nil && name == atomUser {
		input := m.db.Streams().ByAlias("user_input")
		m.prepareToRead(input)
		return m.loadText(&loader{file: "user", module: into}, term.NewReader(input.Reader, "user", &m.db.Operators))
	}
	loaded, isLoaded := m.db.files[m.db.fileKey(file)]
	isLoading := func(l *loader) bool { return m.db.fileKey(l.file) == m.db.fileKey(file) }
	if isLoaded && !again && (loaded.defines != none || loaded.into == into) || slices.ContainsFunc(m.db.loading, isLoading) {
		return loaded.defines // so files may name each other
	}
	text := m.sourceText(file, name)
	if isLoaded {
		file = loaded.name
		m.unload(file)
	}
	l := &loader{file: file, module: into}
	m.db.noteFile(l, into)
	return m.loadText(l, term.NewReader(strings.NewReader(text), file, &m.db.Operators))
}

// unload removes the static predicates that a file defined, so that one which it no longer has is gone.
func (m *Machine) unload(file string) {
	for _, p := range m.db.predicates {
		if p.kind == static && !p.shared && p.loadedBy != nil && p.loadedBy.file == file && (p.loadedBy.defines != none || p.module == atomUser) {
			m.wipe(p.module, p.functor, undefined)
		}
	}
}

func (m *Machine) sourceText(file string, culprit cell) string {
	open := func(name string) (fs.File, error) { return os.Open(name) }
	if m.db.folder != nil {
		open, file = m.db.folder.Open, filepath.ToSlash(file)
	}
	input, err := open(file)
	m.checkOpened(err, culprit)
	defer input.Close()
	decode := m.db.Decode
	if decode == nil {
		decode = func(input io.Reader, _ string) (string, error) {
			text, err := io.ReadAll(input)
			return string(text), err
		}
	}
	text, err := decode(input, file)
	if err != nil {
		abort(err)
	}
	if strings.HasPrefix(text, "#!") {
		return "%" + text
	}
	return text
}

func (m *Machine) loadText(l *loader, reader *term.Reader) cell {
	switch err := m.db.read(m.ctx, l, reader); {
	case err == nil:
	case !isProgramError(err):
		abort(err)
	case m.db.loader() != nil:
		m.db.loader().errors = append(m.db.loader().errors, err)
	default:
		m.db.warn(err)
	}
	return l.defines
}

// residentLibraries are those whose predicates every program has.
var residentLibraries = strings.Fields(`
	aggregate apply apply_macros arithmetic assoc backcomp charsio codesio ctypes debug dialect dif error filesex format gensym
	listing lists main make occurs operators option ordsets pairs prolog_stack quintus random readutil solution_sequences sort
	statistics strings system tables tabling terms time varnumbers when yall`)

func modulePath(library string) string { return path.Join("library", "modules", library+".pl") }

func hasLibrary(name string) bool {
	_, err := fs.Stat(sources, modulePath(name))
	return err == nil || slices.Contains(residentLibraries, name)
}

func (m *Machine) loadLibrary(library cell) cell {
	name := m.pathText(m.arg(library, 0), 0)
	if l := m.db.loader(); !hasLibrary(name) {
		if m.running = none; l == nil || !l.plain {
			m.raise("existence_error", m.atom("source_sink"), library)
		}
		m.db.warn(l.locate(errors.New(lackingLibrary(name)))) // a stored rule file must still open
	}
	text, err := sources.ReadFile(modulePath(name))
	file := "library(" + name + ")"
	if loaded, ok := m.db.files[file]; ok || err != nil {
		return loaded.defines
	}
	return m.loadText(&loader{file: file, module: atomUser, builtIn: true}, term.NewReader(strings.NewReader(string(text)), file, nil))
}

func lackingLibrary(name string) string {
	return fmt.Sprintf("library(%s) is not available; the manual lists those that are", name)
}

// sourcePath looks beside the file being loaded, then in the working directory,
// first with .pl added.
func (m *Machine) sourcePath(name cell) string {
	path := m.pathText(name, 0)
	candidates := []string{path}
	if l := m.db.loader(); l != nil && !filepath.IsAbs(path) {
		candidates = []string{filepath.Join(filepath.Dir(l.file), path), path}
	}
	for _, candidate := range candidates {
		for _, suffix := range []string{".pl", ""} {
			if info, err := m.db.stat(filepath.Clean(candidate + suffix)); err == nil && !info.IsDir() {
				return filepath.Clean(candidate + suffix)
			}
		}
	}
	return path
}

// pathText accepts text, and folder/file written as a term.
func (m *Machine) pathText(name cell, depth int) string {
	m.checkDepth(depth, name)
	if m.functorOf(name) == functorSlash {
		return m.pathText(m.arg(name, 0), depth+1) + "/" + m.anyText(m.arg(name, 1))
	}
	if m.isCompound(name) && !m.isCons(name) {
		m.domainError("source_sink", name)
	}
	return m.anyText(name)
}
