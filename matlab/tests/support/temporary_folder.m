function [name, guard] = temporary_folder()
    % A folder that lasts as long as GUARD.
    name = tempname();
    mkdir(name);
    guard = onCleanup(@() remove(name));
end

function remove(name)
    confirm_recursive_rmdir(false, 'local');
    rmdir(name, 's');
end
