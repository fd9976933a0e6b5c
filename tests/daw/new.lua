-- Makes a project of the name that is given, with Dashpot on an empty "audio" or "midi" track, or
-- with the "instrument".

local project = require("project")

project.run(function()
	if arg[2] == "instrument" then
		project.create_instrument(arg[1])
	else
		local create = arg[2] == "midi" and project.create_midi or project.create_empty
		project.insert(create(arg[1]))
	end
	project.save()
end)
