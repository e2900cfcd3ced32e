# The kitchen's window moves along its wall, and its partition gets a higher fire rating.
/^#345=/s/6600\./7050./
/^#262=/s/'30'/'60'/
s/'Studio'/'Library'/
