What a cell gains from its four neighbours; each of them works out the same amount as a loss.
#BeginMacro(inflow)
( if(isUndefined((-1,0,0)), 0, max(0 - (0,0,0), min((-1,0,0), (-1,0,0) + (-1,0,1) - (0,0,0) - (0,0,1))))
+ if(isUndefined((1,0,0)), 0, max(0 - (0,0,0), min((1,0,0), (1,0,0) + (1,0,1) - (0,0,0) - (0,0,1))))
+ if(isUndefined((0,-1,0)), 0, max(0 - (0,0,0), min((0,-1,0), (0,-1,0) + (0,-1,1) - (0,0,0) - (0,0,1))))
+ if(isUndefined((0,1,0)), 0, max(0 - (0,0,0), min((0,1,0), (0,1,0) + (0,1,1) - (0,0,0) - (0,0,1)))) ) / 5
#EndMacro
