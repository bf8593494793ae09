from bora_tools.launch import launch

launch("bora_tools.spectral.command")
