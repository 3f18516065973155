package textfile

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/staircase/staircase/internal/fault"
)

func decode(source io.Reader, codePage encoding.Encoding) (text string, guessed bool, err error) {
	r, err := NewReader(source, "test", codePage)
	if err != nil {
		return "", false, err
	}
	data, err := io.ReadAll(r)
	return string(data), r.Guessed(), err
}

func TestEncodings(t *testing.T) {
	want := strings.Repeat("site;as\nZürich – Süd;52°\n", 500)
	for name, e := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8, "UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "bare UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "bare UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32BE": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			data, _ := e.NewEncoder().String(strings.ReplaceAll(want, "\n", end))
			got, guessed, err := decode(iotest.OneByteReader(strings.NewReader(data)), nil)
			if got != want || err != nil || guessed != (name == "Windows-1252") {
				t.Errorf("%s, %q: got %.30q, guessed %v, %v", name, end, got, guessed, err)
			}
		}
	}
}

func TestCodePageYieldsToAMark(t *testing.T) {
	for _, data := range []string{"\xcc\xe8\xf0", "\xef\xbb\xbfМир"} {
		if got, guessed, err := decode(strings.NewReader(data), charmap.Windows1251); got != "Мир" || guessed || err != nil {
			t.Errorf("%q: got %q, guessed %v, %v", data, got, guessed, err)
		}
	}
}

func TestRead(t *testing.T) {
	path := filepath.Join(t.TempDir(), "file")
	for data, want := range map[string]string{
		"0123456789": "", "0123456789x": "limit of 10 bytes", "PK\x03\x04....": "save it as CSV", "abcdefgh\x00i": "not a text file",
	} {
		if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
			t.Fatal(err)
		}
		text, err := Read(path, 10)
		if want == "" && text != data || want != "" && (!fault.IsInput(err) || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q: got %q, %v; want the error %q", data, text, err, want)
		}
	}
	for _, path := range []string{path + ".missing", t.TempDir()} {
		if _, err := Read(path, 10); !fault.IsInput(err) || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range []string{"", "a\r\nb", "\xff\xfea\x00\x00\xd8", "\xe2\x82", "\x00\x00\xfe\xff\x01"} {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data string) {
		text, _, err := decode(strings.NewReader(data), nil)
		if err != nil && !fault.IsInput(err) || !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00\ufeff") {
			t.Errorf("got %q, %v", text, err)
		}
	})
}
