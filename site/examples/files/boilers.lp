\* Source Pyomo model name=boilers *\

min
cost:
+3 steam(1)
+4 steam(2)

s.t.

c_l_demand_:
+1 steam(1)
+1 steam(2)
>= 70

c_u_fuel_:
+1.25 steam(1)
+1.5 steam(2)
<= 120

bounds
   0 <= steam(1) <= 50
   0 <= steam(2) <= 50
end
