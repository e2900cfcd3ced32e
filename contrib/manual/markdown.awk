# Sets a --help as a section of docs/commands.md. Runs after help.awk.

function escaped(words) {
	gsub(/[*_<|]/, "\\\\&", words)
	return words
}

function begin() {
	print (command == "" ? "<!-- `make docs` writes this page from --help. -->\n# Commands" : "\n## " command)
}

function usage(forms) {
	print "\n```\n" forms "\n```"
}

function paragraph(words) {
	print "\n" escaped(words)
}

function heading(words) {
	print "\n| " words " | |\n|---|---|"
}

function entry(name, words) {
	gsub(/\|/, "\\|", name)
	print "| " (command == "" ? "[" name "](#" name ")" : "`" name "`") " | " escaped(words) " |"
}
