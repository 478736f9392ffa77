function problem = cone_program(T, b, c, K)
    % SeDuMi's dual, to minimise -b'y with c - T y in K, as a problem for eigenbridge.solve.
    blocks = repmat({'semidefinite'}, size(K.s));
    blocks(K.scomplex) = {'hermitian-semidefinite'};
    kinds = [{'zero', 'nonnegative'}, repmat({'second-order'}, 1, numel(K.q)), ...
             repmat({'rotated-second-order'}, 1, numel(K.r)), blocks];
    [fields, data] = cellfun(@eigenbridge.internal.pack_field, {'a', 'b', 'c'}, {T, c, -b}, ...
                             'UniformOutput', false);
    outline = ['cone_program{', sprintf('%s ', fields{:}), ...
               sprintf('cones{kind=%s size} ', kinds{:}), 'complex_variables complex_rows}'];
    numbers = [vertcat(data{:}); K.f; K.l; K.q(:); K.r(:); K.s(:)
               numel(K.ycomplex); K.ycomplex(:) - 1
               numel(K.xcomplex); K.xcomplex(:) - 1];
    problem = struct('outline', outline, 'numbers', numbers, 'bytes', [], 'variables', zeros(0, 2));
end
