# press-tab.zsh SHELL SETUP LINE WORD: types LINE and a tab on a terminal, and fails unless WORD appears.
zmodload zsh/zpty
TERM=dumb zpty -e shell $1
zpty -w shell "$2; echo set''up"
zpty -r shell screen '*setup*'
zpty -w -n shell "$3"$'\t'
screen=
repeat 300; do
	while zpty -r -t shell more; do screen+=$more; done
	[[ $screen == *$4* ]] && exit 0
	sleep 0.1
done
print -r -- "$1 completed '$3' as: $screen"
exit 1
