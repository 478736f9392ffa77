function [field, numbers] = pack_field(field, A)
    % The outline and numbers of a Matrix field, which may be complex.
    if isreal(A) || nnz(imag(A)) == 0
        numbers = eigenbridge.internal.pack_matrix(real(A));
        return
    end
    % The packed form has no imaginary part, so the real one is spelt out beside it.
    field = [field, '{rows columns sparse{rows columns values} imaginary}'];
    [i, j, entries] = find(real(A));
    count = numel(entries);
    numbers = [size(A)'; count; i(:) - 1; count; j(:) - 1; count; entries(:)
               eigenbridge.internal.pack_matrix(imag(A))];
end
