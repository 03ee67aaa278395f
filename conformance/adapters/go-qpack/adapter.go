// quic-go's qpack behind the hpackcheck adapter protocol (docs/adapters.md). The package has no
// dynamic table, and reads and writes no instructions. A panic is left to crash the adapter.
package main

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"fmt"
	"math"
	"os"
	"strings"

	"github.com/marten-seemann/qpack"
)

type context interface {
	answer(verb string, words []string) (string, error)
}

type decoder struct {
	*qpack.Decoder
	reply []string
}

func (d *decoder) answer(verb string, words []string) (string, error) {
	switch {
	case verb == "settings" && words[0] == "0":
		return "ok", nil
	case verb == "section":
		return d.section(words[1:])
	}
	return "unsupported", nil
}

func (d *decoder) section(fragments []string) (string, error) {
	d.reply = []string{"ok"}
	for _, fragment := range fragments {
		if _, err := d.Write(octets(fragment)); err != nil {
			return "", err
		}
	}
	return strings.Join(d.reply, " "), d.Close()
}

func (d *decoder) emit(field qpack.HeaderField) {
	d.reply = append(d.reply, fmt.Sprintf("%x:%x", field.Name, field.Value))
}

type encoder struct {
	*qpack.Encoder
	section *bytes.Buffer
}

func (e *encoder) answer(verb string, words []string) (string, error) {
	switch verb {
	case "settings": // An encoder need not use the table that it is offered.
		return "ok", nil
	case "send":
		return e.send(words[1:])
	}
	return "unsupported", nil
}

func (e *encoder) send(fields []string) (string, error) {
	e.section.Reset()
	for _, word := range fields {
		parts := strings.Split(word, ":")
		field := qpack.HeaderField{Name: string(octets(parts[0])), Value: string(octets(parts[1]))}
		if err := e.WriteField(field); err != nil {
			return "", err
		}
	}
	err := e.Close()
	return "ok " + hex.EncodeToString(e.section.Bytes()), err
}

func open(role, format string) (context, string) {
	if format != "rfc9204" {
		return nil, "unsupported"
	}
	if role == "decoder" {
		d := new(decoder)
		d.Decoder = qpack.NewDecoder(d.emit)
		return d, "ok"
	}
	section := new(bytes.Buffer)
	return &encoder{qpack.NewEncoder(section), section}, "ok"
}

func octets(word string) []byte {
	decoded, err := hex.DecodeString(word)
	if err != nil {
		panic(err)
	}
	return decoded
}

func main() {
	var live context
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, math.MaxInt)
	for lines.Scan() {
		words := strings.Fields(lines.Text())
		var reply string
		var err error
		switch {
		case words[0] == "hello":
			reply = "ok go-qpack"
		case words[0] == "new":
			live, reply = open(words[1], words[2])
		case live == nil:
			reply = "error there is no live context"
		default:
			if reply, err = live.answer(words[0], words[1:]); err != nil {
				live, reply = nil, "error "+err.Error()
			}
		}
		fmt.Println(reply) // os.Stdout is not buffered.
	}
}
