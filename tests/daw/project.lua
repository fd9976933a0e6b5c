-- What the scripts share: a project with one track, which plays through Dashpot.

local project = { RATE_HZ = 48000 }
local HOME = os.getenv("HOME")
local TRACK = "Track"

local function start_engine()
	local backend = AudioEngine:set_backend("None (Dummy)", "", "")
	backend:set_device_name("Silence")
	backend:set_sample_rate(project.RATE_HZ)
	backend:set_buffer_size(256)
end

local function append(track, processor)
	assert(not processor:isnil(), "Ardour did not find a plugin")
	assert(track:add_processor_by_index(processor, -1, nil, true) == 0)
	return processor
end

-- Another thread of Ardour's wires a new track to the master. A project that is saved sooner is silent.
local function wired(track)
	for _ = 1, 1000 do
		if track:output():audio(1):connected() then
			return track
		end
		ARDOUR.LuaAPI.usleep(10000)
	end
	error("Ardour did not wire " .. track:name() .. " to the master")
end

-- Gives the track.
function project.create_empty(name)
	start_engine()
	assert(create_session(HOME .. "/" .. name, name, project.RATE_HZ))
	local tracks = Session:new_audio_track(
		2, 2, nil, 1, TRACK, ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true
	)
	return wired(tracks:front())
end

local function add_midi_track(has_strict_io, instrument)
	local tracks = Session:new_midi_track(
		ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2),
		has_strict_io, instrument, nil, nil, 1, TRACK, ARDOUR.PresentationInfo.max_order,
		ARDOUR.TrackMode.Normal, true
	)
	return wired(tracks:front())
end

-- The same with a MIDI track, which has no instrument.
function project.create_midi(name)
	start_engine()
	assert(create_session(HOME .. "/" .. name, name, project.RATE_HZ))
	return add_midi_track(false, ARDOUR.PluginInfo())
end

-- The same as Ardour's dialog makes it, with Dashpot chosen from its list of instruments.
function project.create_instrument(name)
	start_engine()
	assert(create_session(HOME .. "/" .. name, name, project.RATE_HZ))
	local instrument = ARDOUR.LuaAPI.new_plugin_info("Dashpot Instrument", ARDOUR.PluginType.VST3)
	assert(not instrument:isnil() and instrument:is_instrument(), "Ardour does not list it as an instrument")
	return add_midi_track(true, instrument)
end

function project.track()
	return Session:route_by_name(TRACK)
end

-- These three give Dashpot's processor.
function project.insert(track)
	return append(track, ARDOUR.LuaAPI.new_plugin(Session, "Dashpot", ARDOUR.PluginType.VST3, ""))
end

function project.create(name)
	local track = project.create_empty(name)
	append(track, ARDOUR.LuaAPI.new_luaproc(Session, "Test Clicks"))
	return project.insert(track)
end

-- In a project with no clicks.
function project.dashpot()
	return project.track():nth_plugin(0)
end

function project.open(name)
	start_engine()
	assert(load_session(HOME .. "/" .. name, name))
end

-- Adds a track that plays an audio file into these input ports, and nowhere else.
local function feed(input, path)
	Session:new_audio_track(2, 2, nil, 1, "Feed", ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true)
	-- An item of the list that is returned would be freed with that list.
	local track = wired(Session:route_by_name("Feed"))
	project.import(path, track)
	track:output():disconnect_all(nil)
	for side = 0, 1 do
		assert(track:output():audio(side):connect(input:audio(side):name()) == 0)
	end
end

local function sidechain()
	if not project.dashpot():to_insert():has_sidechain() then
		assert(project.track():add_sidechain(project.dashpot()))
	end
	return project.dashpot():to_insert():sidechain_input()
end

function project.feed_sidechain(path)
	feed(sidechain(), path)
end

-- Gives the MIDI track audio inputs, and has it play them beside its own notes.
function project.feed_input(path)
	local track = project.track()
	for _ = 1, 2 do
		assert(track:input():add_port("", nil, ARDOUR.DataType("audio")) == 0)
	end
	track:monitoring_control():set_value(ARDOUR.MonitorChoice.MonitorCue, PBD.GroupControlDisposition.NoGroup)
	feed(track:input(), path)
end

-- Adds a MIDI track, and wires it to Dashpot's notes through the sidechain, as the guide does in Pin Configuration.
function project.feed_notes(path)
	local midi, insert = ARDOUR.DataType("midi"), project.dashpot():to_insert()
	Session:new_midi_track(
		ARDOUR.ChanCount(midi, 1), ARDOUR.ChanCount(midi, 1), true, ARDOUR.PluginInfo(), nil, nil, 1, "Notes",
		ARDOUR.PresentationInfo.max_order, ARDOUR.TrackMode.Normal, true
	)
	local track = Session:route_by_name("Notes")
	project.import(path, track)
	local input = sidechain()
	assert(input:add_port("", nil, midi) == 0)
	assert(track:output():midi(0):connect(input:midi(0):name()) == 0)
	local pins = insert:input_map(0)
	pins:set(midi, 0, 0)
	insert:set_input_map(0, pins)
end

-- Puts an audio or MIDI file at the start of a track. Only Ardour's window can.
function project.import(path, track)
	local files = C.StringVector()
	files:push_back(path)
	Editor:do_import(
		files, Editing.ImportDistinctFiles, Editing.ImportAsRegion, ARDOUR.SrcQuality.SrcBest,
		ARDOUR.MidiTrackNameSource.SMFTrackName, ARDOUR.MidiTempoMapDisposition.SMFTempoIgnore,
		Temporal.timepos_t(0), ARDOUR.PluginInfo(), ARDOUR.Track(), false
	)
	local name = path:match("([^/]*)%.[^.]*$")
	for _, region in ARDOUR.RegionFactory.regions():iter() do
		-- Ardour numbers the tracks of a MIDI file.
		if region:name() == name or region:name():find(name .. "-", 1, true) == 1 then
			local copy = ARDOUR.RegionFactory.clone_region(region, true, false)
			return (track or project.track()):to_track():playlist():add_region(copy, Temporal.timepos_t(0), 1, false)
		end
	end
	error("Ardour did not import " .. path)
end

function project.parameter(dashpot, name)
	local plugin = dashpot:to_insert():plugin(0)
	for index = 0, plugin:parameter_count() - 1 do
		if plugin:parameter_label(index) == name then
			return index
		end
	end
	error("Dashpot has no parameter " .. name)
end

-- Ardour's own control for a parameter.
function project.control(dashpot, name)
	local id = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, project.parameter(dashpot, name))
	return dashpot:to_automatable():automation_control(id, false)
end

-- Draws a straight line between two knob positions.
function project.automate(dashpot, name, from, to, length_s)
	local _, points = ARDOUR.LuaAPI.plugin_automation(dashpot, project.parameter(dashpot, name))
	points:add(Temporal.timepos_t(0), from, false, false)
	points:add(Temporal.timepos_t(length_s * project.RATE_HZ), to, false, false)
	project.control(dashpot, name):set_automation_state(ARDOUR.AutoState.Play)
end

-- From Ardour's own list.
function project.load_preset(name)
	local plugin = project.dashpot():to_insert():plugin(0)
	assert(plugin:load_preset(plugin:preset_by_label(name)))
end

-- What the track's meter shows on its left channel, which comes after that of MIDI.
function project.peak_db()
	return math.max(project.track():peak_meter():meter_level(1, ARDOUR.MeterType.MeterPeak), -200)
end

function project.bounce(name, length_s)
	local export = Session:simple_export()
	export:set_name(name)
	export:set_folder(HOME)
	export:set_range(0, length_s * project.RATE_HZ)
	assert(export:set_preset(os.getenv("EXPORT_PRESET_ID")))
	assert(export:check_outputs())
	assert(export:run_export())
end

function project.save()
	assert(Session:save_state("", false, false, false, false, false) == 0)
end

-- Runs `work` and closes the project. A plugin or track that Lua still held by then would be
-- destroyed after its session, so they must be local to `work`.
function project.run(work)
	work()
	collectgarbage()
	close_session()
end

return project
