% Forty robots in a warehouse. A cell is 0 if free, 9 under a shelf, or a robot's heading: 1 north, 2 east, 3 south and
% 4 west. Of robots that want the same cell, the lowest heading goes. A robot and the cell ahead of it see the same
% rivals, so they always agree on whether it moves.

[top]
components : floor

[floor]
type : cell
dim : (20,20)
delay : transport
defaultDelayTime : 100
border : nowrapped
neighbors : (-1,-1) (-1,0) (0,-2) (0,-1) (0,0) (0,1) (1,-1) (1,0) (1,1) (2,0)
localTransition : drive
valueName : 0 free (245,243,238)
valueName : 1 going north (0,114,178)
valueName : 2 going east (230,159,0)
valueName : 3 going south (0,158,115)
valueName : 4 going west (204,121,167)
valueName : 9 shelf (70,70,70)
initialValue : 0
initialRowValue : 0  00000000004004000000
initialRowValue : 1  00000000004000200000
initialRowValue : 2  00002030000010100000
initialRowValue : 3  00000000000000000003
initialRowValue : 4  00099999904009901001
initialRowValue : 5  00099999900009910000
initialRowValue : 6  00000300020009900040
initialRowValue : 7  00002100000249900002
initialRowValue : 8  01000000400009900300
initialRowValue : 9  20000000000009904000
initialRowValue : 10 00000000300009903000
initialRowValue : 11 00002000300400000000
initialRowValue : 12 00000990000000000000
initialRowValue : 13 00000990000000010000
initialRowValue : 14 00000990000999999300
initialRowValue : 15 00002990000999999000
initialRowValue : 16 30000990030000000000
initialRowValue : 17 00000000000000000030
initialRowValue : 18 00000000040000003000
initialRowValue : 19 00000000000300000000

[drive]
% A free cell takes a robot that faces it.
rule : 1 100 { (0,0) = 0 and (1,0) = 1 }
rule : 2 100 { (0,0) = 0 and (0,-1) = 2 }
rule : 3 100 { (0,0) = 0 and (-1,0) = 3 }
rule : 4 100 { (0,0) = 0 and (0,1) = 4 }
rule : { (0,0) } 100 { (0,0) = 0 or (0,0) = 9 }

% A robot leaves if the cell ahead is free and it has the right of way.
rule : 0 100 { (0,0) = 1 and (-1,0) = 0 }
rule : 0 100 { (0,0) = 2 and (0,1) = 0 and (1,1) != 1 }
rule : 0 100 { (0,0) = 3 and (1,0) = 0 and (2,0) != 1 and (1,-1) != 2 }
rule : 0 100 { (0,0) = 4 and (0,-1) = 0 and (1,-1) != 1 and (0,-2) != 2 and (-1,-1) != 3 }

% Otherwise it turns left or right.
rule : { remainder((0,0) + 1 + randomSign, 4) + 1 } 100 { t }
