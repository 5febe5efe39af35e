\* c *\
Minimize
OBJ: 4 x_east + 2.5 x_north + 3 x_south + x_spare
Subject To
d0: x_east + x_north >= 1
d1: x_north + x_south >= 1
d2: x_east + x_south + x_spare >= 1
Binaries
x_east
x_north
x_south
x_spare
End
