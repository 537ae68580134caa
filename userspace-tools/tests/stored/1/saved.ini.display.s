.display
.table k = 0, 1, 3, 2, 3

frame:
	end                                     ;   0  5000780

raster:
	alm = bsa_row                           ;   1  8001804
	t0 = beam_y                             ;   4  8482805
	alm += t0                               ;   5  01a9806
	als = bsa_dot                           ;   6  8082007
	t0 = beam_y                             ;   7  8482808
	t1 = k[4]                               ;   8  8a03009
	t0 &= t1                                ;   9  2ab280a
	t0 = k[0 + t0]                          ;  10  882a80b
	als += t0                               ;  11  022a003
	scan                                    ;   3  7800482
	end                                     ;   2  5000780
