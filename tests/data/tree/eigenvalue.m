% The least largest eigenvalue of a matrix that is bilinear in x and y: a BMI whose search needs a tree.
x = intvar(7,1);
y = sdpvar(2,1);
t = sdpvar(1);
M = zeros(4);
for i = 1:7
  for j = 1:2
    G = round(4*sin((1:4)'*(1:4)*(i + 3*j) + i*i));
    M = M + x(i)*y(j)*G;
  end
  M = M + (x(i) - 0.4*i)*round(5*cos((1:4)'*(1:4)*i + 1));
end
optimize([-t*eye(4) <= M <= t*eye(4), -4 <= x <= 4, 0.5 <= y <= 2, sum(x) >= 3], t);
