% Large terms that the objective and the constraints share, and variables of every group of a .nl file.
slack = intvar(1); z = binvar(1); u = sdpvar(1); n = intvar(1); x = sdpvar(1); y = sdpvar(1);
both = x; rows = y; goal = u;
for k = 1:8
    both = sin(both) + cos(both) / 2;
    rows = tanh(rows) * cos(rows + both / k);
    goal = atan(goal) - sech(goal) / 3;
end
F = [x + slack + z <= 3, rows + both * n >= -1, rows^2 + 2 * slack <= 4, -1 <= [x; y; u; n; slack] <= 2];
optimize(F, goal * both + goal^2 + z + 5);
