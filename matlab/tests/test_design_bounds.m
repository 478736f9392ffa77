function tests = test_design_bounds()
    % Lower bounds and norms on weighted plants, against the loops that hinfsyn closes.
    if eigenbridge.internal.is_octave()
        pkg('load', 'control');
    end
    tests = localfunctions();
end

function assert_meets_hinfsyn(plant, backoff, highest)
    loop = lft(plant, hinfsyn(plant, 1, 1, 'tolgam', 1e-4, 'gmax', highest));
    assert(isstable(loop));
    reached = norm(loop, Inf, 1e-9);
    r = eigenbridge.hinf_synthesis(plant, 1, 1, 'Backoff', backoff);
    assert(r.bound <= reached * (1 + 1e-6), 'bound %.6g above %.6g', r.bound, reached);
    assert(r.norm <= (1 + backoff) * r.bound, r.message);
end

function plant = under_load(G, on_output, noise)
    % From (load, noise, u) to (output, effort, y).
    s = tf('s');
    weights = append(ss(on_output), ss(3 * s^2 / (s^2 + 18 * s + 45^2)), ss(1));
    plant = weights * (ss([0 noise 0; 0 0 1; 0 noise 0]) + [1; 0; 1] * G * [1 0 -1]);
end

function test_mixed_sensitivity_of_a_resonance()
    s = tf('s');
    G = tf(0.19 * 5.1^2, [1, 2 * 0.023 * 5.1, 5.1^2]);
    wb = 0.969;
    P = augw(G, (s / 2 + wb) / (s + wb * 0.0014), 0.00266, (s + 5 * wb) / (0.01 * s + 10 * wb));
    assert_meets_hinfsyn(P, 0.005, 1e4);
end

function test_two_masses_with_a_large_backoff()
    mass = diag([0.8 0.2]);
    A = [zeros(2), eye(2); -mass \ [400 -300; -300 300], -mass \ [1.3 -0.3; -0.3 0.3]];
    G = ss(A, [0; 0; mass \ [100; 0]], [0 1 0 0], 0);
    assert_meets_hinfsyn(under_load(G, tf(12, [1 0.015]), 5e-4), 0.1, 1e6);
end

function test_a_chain_too_long_for_the_lmis()
    n = 16;
    T = eye(n) - diag(ones(n - 1, 1), -1);
    stiffness = 400 * (T' * T);
    A = [zeros(n), eye(n); -stiffness, -0.002 * stiffness - 0.5 * eye(n)];
    G = ss(A, [zeros(n, 1); 100; zeros(n - 1, 1)], eye(1, 2 * n), 0);
    assert_meets_hinfsyn(under_load(G, tf(3, [1 0.003]), 1e-3), 0.005, 1e6);
end

function test_the_slow_peak_of_a_nearly_flat_loop()
    s = tf('s');
    I = eye(2);
    Z = zeros(2);
    % The HiMAT aircraft, with a controller of order 4.
    G = ss([-0.0226 -36.6 -18.9 -32.1; 0 -1.9 0.983 0; 0.0123 -11.7 -2.63 0; 0 0 1 0], ...
           [0 0; -0.414 0; -77.8 22.4; 0 0], [0 57.3 0 0; 0 0 0 57.3], Z);
    wp = ss(0.5 * (s + 3) / (s + 0.03));
    wi = ss(50 * (s + 100) / (s + 1e4));
    P = append(wi, wi, wp, wp, ss(I)) * (ss([Z Z I; Z I Z; Z -I Z]) + [Z; I; -I] * G * [I Z I]);
    K = [-910.65623954819478 -287.30834778398514 13.050667254239324 ...
         -1464.8541460021793 456.38436111248876 148.84077594262345
         -321.83136384621895 -799.06820120567272 -95.659919501304728 ...
         268.90434809403803 -68.406967713113161 -10.777836911531605
         475.17079675727933 -761.12262625414894 -755.30206864817831 ...
         200.68258020288482 201.63550398267179 -59.271906887437119
         -234.03906385986556 1119.9458410129566 528.15843656734955 ...
         -812.74033042000087 12.823000731510792 0.37418197386916019
         5.4699064300368097 13.605718702702713 -4.792006933873636 ...
         -21.145374988174158 -0.14070034883359833 0.077321628006741611
         0.6134255982670197 -8.5738814953214764 -3.0154379787655303 ...
         6.3720652870812513 -0.03630996228146198 -0.032093355433836006];
    loop = lft(P, ss(K(1:4, 1:4), K(1:4, 5:6), K(5:6, 1:4), K(5:6, 5:6)), 2, 2);
    r = eigenbridge.hinf_norm(loop);
    assert_status(r, 'optimal');
    assert_close(r.norm, norm(freqresp(loop, 0.019164)), 1e-7);
end
