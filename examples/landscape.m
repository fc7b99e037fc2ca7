% The lowest point of a rippled landscape, outside a lake and south of a road. Run it with --report landscape.html.
sdpvar east north
height = sin(2*east)*cos(north) - sin(2*east + north) + sin(east*north)*cos(east - north) + 0.05*east;
F = [((east + 1.5)^2 + (north - 1)^2 >= 2):'lake', (north <= 3.5 + 0.3*east):'road', -4 <= [east north] <= 4];
optimize(F, height, sdpsettings('solver', 'bmibnb', 'bmibnb.lpreduce', 0));
