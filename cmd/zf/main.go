// Zf evaluates zero-forcing MIMO detection in Rician fading: the outage
// probability, the capacity, the law of the SNR and the symbol error
// probability. "zf -h" shows how; docs/zf.md is the manual.
package main

import "github.com/staircase/staircase/internal/cli"

func main() { command().Main() }

func command() cli.Command {
	return cli.Command{
		Name: "zf", Frugal: true,
		Help: `
zf evaluates zero-forcing and MMSE detection of MIMO in Rician fading.

Usage: zf COMMAND [flags]

Examples:
  zf outage -nr 6 -nt 4 -k-db 7 -as 52 -theta-c 5 -tau-db 8.2 -ebn0-db 15,25
  zf capacity -nr 6 -nt 4 -k-db 0:3:21 -as 52 -snr-db 10 -stream sum -plot rate.svg
  zf verify
  zf paper -o results`,
		Subcommands: []cli.Command{
			measureCommand("outage", "the probability that a stream's SNR is below a threshold", " -tau X | -tau-db X", `
  zf outage -nr 6 -nt 4 -k-db 7 -as 52 -theta-c 5 -tau-db 8.2 -ebn0-db 15,25
  zf outage -nr 6 -nt 4 -k-db 0,7,14 -as 52 -tau-db 8.2 -ebn0-db 10:25 -method auto,sim -plot outage.pdf
  zf outage -nr 6 -nt 4 -k-db 7 -as 52 -tau-db 8.2 -target 1e-5
  zf outage -nr 6 -nt 4 -scenario A1 -tau-db 8.2 -ebn0-db 20
  zf outage -nr 6 -nt 4 -k-db 7 -as 52 -tau-db 8.2 -ebn0-db 15 -receiver zf,mmse`),
			measureCommand("capacity", "the ergodic capacity, in bits per channel use", "", `
  zf capacity -nr 6 -nt 4 -k-db 7 -as 52 -snr-db 10 -stream all
  zf capacity -nr 6 -nt 4 -k-db 7 -as 52 -snr-db 10 -stream sum -method sim`),
			measureCommand("pdf", "the density of a stream's SNR", " -t X | -t-db X", `
  zf pdf -nr 6 -nt 4 -k-db 7 -as 52 -snr-db 10 -t 0:0.5:40 -plot density.svg`),
			measureCommand("mgf", "the moment generating function of a stream's SNR", " -s X", `
  zf mgf -nr 6 -nt 4 -x1 20 -x2 70 -gamma1 10 -s -0.5 -digits 50`),
			measureCommand("sep", "the symbol error probability of PSK or square QAM", " -psk M | -qam M", `
  zf sep -nr 6 -nt 4 -k-db 7 -as 52 -psk 2,4,8 -ebn0-db 0:5:25`),
			measureCommand("ber", "the bit error rate of Gray-coded PSK or square QAM", " -psk M | -qam M", `
  zf ber -nr 6 -nt 4 -k-db 7 -as 52 -qam 16,64 -ebn0-db 0:5:25`),
			measureCommand("moments", "the mean, variance and amount of fading of a stream's SNR", "", `
  zf moments -nr 6 -nt 4 -k-db 7 -as 52 -snr-db 10`),
			verifyCommand(),
			batchCommand(),
			paperCommand(),
		},
	}
}
