A cell warms by this many degrees in 10 s.
#BeginMacro(imbalance)
((0,-1) + (0,1) - 2 * (0,0))
#EndMacro

#BeginMacro(temperature)
($temperature + $rate * (time - $since))
#EndMacro

The temperature that the cell will announce next.
#BeginMacro(next)
((0,0) + sign((0,-1) + (0,1) - 2 * (0,0)) / 8)
#EndMacro
