namespace RenderFarm.Studio.Hosting;

/// <summary>A route turns a request down. The page gets the status, and the message as the problem's <c>detail</c>.</summary>
internal sealed class RequestException(int status, string message) : Exception(message)
{
    public int Status => status;
}
