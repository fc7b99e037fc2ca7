function sos = yalmip_set_order(sos, F)
% YALMIP lists a set's variables by their numbers, but leaves its weights in the user's order. This puts the weights
% with their variables. Sets of type 2 come first.
constraints = [reshape(find(is(F, 'sos2')), 1, []), reshape(find(is(F, 'sos1')), 1, [])];
for k = 1:numel(constraints)
    base = getbase(sdpvar(F(constraints(k))));
    [places, columns] = find(base);
    if ~isequal(columns(:), (2:size(base, 1) + 1).') || numel(unique(places)) < numel(places)
        error('leadline:unsupported', 'sos1 and sos2 take distinct variables: set new ones equal to the expressions');
    end
    sos.weight{k} = sos.weight{k}(places);
end
end
