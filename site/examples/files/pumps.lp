minimize
obj: 5 on_1_ + 6 on_2_ + 9 on_3_
subject to
size_1_: 1 flow_1_ - 40 on_1_ <= 0
size_2_: 1 flow_2_ - 40 on_2_ <= 0
size_3_: 1 flow_3_ - 40 on_3_ <= 0
demand: 1 flow_1_ + 1 flow_2_ + 1 flow_3_ >= 65
Bounds
flow_1_ >= 0
flow_2_ >= 0
flow_3_ >= 0
Binary
on_1_
on_2_
on_3_
End
