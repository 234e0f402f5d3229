package decode

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// How a zip archive starts, and how the files of Office did before they were such archives.
const (
	zipStart    = "PK\x03\x04"
	officeStart = "\xd0\xcf\x11\xe0\xa1\xb1"
)

// A spreadsheet is held in memory, so its size is bounded, both unpacked and as text.
const mostSheetBytes = 128 << 20

var withinCell = strings.NewReplacer("\t", " ", "\r\n", " ", "\n", " ", "\r", " ")

// readSheet returns the rows of the first visible sheet of an xlsx file that has two columns, or else of the first that has anything.
func readSheet(r io.Reader, warn func(*Fault)) (_ io.Reader, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts some of the numbers in a file
			err = &Fault{Cause: fmt.Sprintf("the spreadsheet is damaged (%v); save it again", cause)}
		}
	}()
	book, err := excelize.OpenReader(io.LimitReader(r, mostSheetBytes), excelize.Options{UnzipSizeLimit: mostSheetBytes, UnzipXMLSizeLimit: mostSheetBytes})
	if err != nil || book.SheetCount == 0 {
		return nil, &Fault{Cause: fmt.Sprintf("this is a zip archive, and no whole xlsx spreadsheet of up to %d MiB unpacked; unpack it, or save it as xlsx or CSV", mostSheetBytes>>20)}
	}
	defer book.Close()
	var chosen []byte
	var names []string
	chosenName := ""
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		text, err := rowsOf(book, name)
		if err != nil {
			return nil, &Fault{Cause: fmt.Sprintf("cannot read the sheet %q: %v; save it as CSV", name, err)}
		}
		if isBlank(text) {
			continue
		}
		if names = append(names, name); chosen == nil || !bytes.ContainsRune(chosen, '\t') && bytes.ContainsRune(text, '\t') {
			chosen, chosenName = text, name
		}
	}
	if len(names) > 1 {
		warn(&Fault{Cause: fmt.Sprintf("of the sheets %q only %q is read; save any other as a file of its own", names, chosenName)})
	}
	return bytes.NewReader(chosen), nil
}

func rowsOf(book *excelize.File, sheet string) (text []byte, err error) {
	rows, err := book.Rows(sheet)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		cells, err := rows.Columns()
		if err != nil {
			return nil, err
		}
		for at, cell := range cells {
			if at > 0 {
				text = append(text, '\t')
			}
			if text = append(text, withinCell.Replace(cell)...); len(text) > mostSheetBytes {
				break
			}
		}
		if text = append(text, '\n'); len(text) > mostSheetBytes {
			return nil, fmt.Errorf("it has over %d MiB of text", mostSheetBytes>>20)
		}
	}
	return text, rows.Error()
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
