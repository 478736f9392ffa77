function [problems, P, optima] = lyapunov_problems(count)
    % Problems in one variable P, the k-th of which is solved by P = diag([k, 1]).
    P = eigenbridge.symmetric(2);
    problems = cell(1, count);
    for k = 1:count
        A = -diag([1 / k, 1]) / 2;
        problems{k} = eigenbridge.minimize(trace(P), A' * P + P * A <= -eye(2));
    end
    optima = (1:count) + 1;
end
