% Two towns, a gas plant (generator 1), a wind farm on a spur (2) and a peaking unit (3).
function mpc = coast
mpc.version = '2';
mpc.baseMVA = 100;

%	bus_i	type	Pd	Qd	Gs	Bs	area	Vm	Va	baseKV	zone	Vmax	Vmin
mpc.bus = [
	1	3	0	0	0	0	1	1	0	230	1	1.1	0.9;
	2	2	80	0	0	0	1	1	0	230	1	1.1	0.9;
	3	1	60	0	0	0	1	1	0	230	1	1.1	0.9;
	4	2	0	0	0	0	1	1	0	230	1	1.1	0.9;
];

%	bus	Pg	Qg	Qmax	Qmin	Vg	mBase	status	Pmax	Pmin
mpc.gen = [
	1	90	0	50	-50	1	100	1	150	0;
	4	50	0	0	0	1	100	1	90	0;
	2	0	0	20	-20	1	100	1	30	0;
];

%	fbus	tbus	r	x	b	rateA	rateB	rateC	ratio	angle	status	angmin	angmax
mpc.branch = [
	1	2	0	0.1	0	100	0	0	0	0	1	-360	360;
	1	3	0	0.1	0	90	0	0	0	0	1	-360	360;
	2	3	0	0.1	0	70	0	0	0	0	1	-360	360;
	3	4	0	0.1	0	90	0	0	0	0	1	-360	360;
];
