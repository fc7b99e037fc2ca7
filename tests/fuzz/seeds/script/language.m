x = sdpvar(2,1); P = sdpvar(2,2); A = [1 -2; 3 4]'; c = {A, 'a'}; s.f = 1:3;
for k = 1:2, A(k,end+1) = c{1}(k)^2; end, A(:,3) = []; s.f(s.f > 1) = 0
switch numel(A), case {1, 4}, B = kron(A, eye(2))\ones(4,1), otherwise, B = reshape(A, 1, []); end
while any(A(:) > 2), fprintf('%d %s\n', max(A, [], 2), num2str(eig(A*A'))); A = A/2; end
F = [(-1 <= x <= 1):'box', cone(x, 2), cut(P >= 0), norm(x, 1) <= det(P)], V = vertex(F('box'))
sdisplay(sum(x)^2), assign(x, [1; 2]); check(F), optimize(F, trace(P), sdpsettings('bmibnb.maxiter', 9));
