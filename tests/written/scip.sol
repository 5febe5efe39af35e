objective value:                                  3.5
north                                               1 	(obj:2.5)
spare                                               1 	(obj:1)
