% A tank that cannot be built. Run it with --explain to see why.
sdpvar r h
volume = pi*r^2*h;
steel = 2*pi*r*(r + h);
F = [(volume >= 100):'capacity', (steel <= 110):'budget', r >= 1, h >= 0, h <= 3*r];
optimize(F, steel);
