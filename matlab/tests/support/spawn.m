function child = spawn(program, words)
    % A child process with pipes, which is killed when the last copy of CHILD ends.
    [child.input, child.output, child.pid] = popen2(program, words);
    child.guard = onCleanup(@() dismiss(child.input, child.output, child.pid));
end

function dismiss(input, output, pid)
    fclose(input);
    fclose(output);
    if waitpid(pid, WNOHANG()) == 0
        kill(pid, 9);
        waitpid(pid);
    end
end
