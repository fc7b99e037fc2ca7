% The LQ-optimal static output feedback u = K*y with a bounded gain: a bilinear matrix inequality. It needs YALMIP.
A = [0 1 0; 0 0 1; -1 -2 -1];
B = [0; 0; 1];
C = [0 1 0];

P = sdpvar(3, 3);
K = sdpvar(1, 1);
closed = A + B * K * C;
F = [(P >= 0):'P is positive', (-5 <= K <= 5):'gain limit'];
F = [F, ([-(closed' * P + P * closed) - eye(3), C' * K'; K * C, 1] >= 0):'LQ cost'];

diagnostic = leadline_optimize(F, trace(P));
gain = value(K)
poles = eig(value(closed))
