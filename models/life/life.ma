% Conway's Life on a torus, a generation every 100 ms.

[top]
components : life

[life]
type : cell
dim : (200,200)
delay : transport
defaultDelayTime : 100
border : wrapped
neighbors : (-1,-1) (-1,0) (-1,1) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1)
initialValue : 0
initialCellsValue : life.val
localTransition : generation
valueName : 0 dead
valueName : 1 alive (40,44,52)

[generation]
% trueCount includes the cell itself.
rule : 1 100 { trueCount = 3 or ((0,0) = 1 and trueCount = 4) }
rule : 0 100 { t }
