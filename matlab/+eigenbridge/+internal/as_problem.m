function problem = as_problem(problem)
    % A problem, which may be given as the matrices that eigenbridge.maxeig takes.
    if eigenbridge.internal.is_pencil(problem)
        problem = eigenbridge.minimize(eigenbridge.max_eigenvalue(problem));
    end
    eigenbridge.internal.check_problem(problem);
end
